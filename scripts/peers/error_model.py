"""Stim's detector error models, for cross-checks and timings."""

import functools
import random

import stim
from harness import median_seconds, serve


def reduced(symptom, basis):
    for pivot, gauge in basis.items():
        if pivot in symptom:
            symptom = symptom ^ gauge
    return symptom


def gauge_basis(errors):
    """The span of the errors of probability 0.5, in reduced echelon form, which does not depend on how it was given."""
    basis = {}
    for _, probability, parts in errors:
        gauge = reduced(functools.reduce(set.symmetric_difference, parts), basis) if probability == 0.5 else None
        if gauge:
            new = {max(gauge): gauge}
            basis = {pivot: reduced(other, new) for pivot, other in basis.items()} | new
    return basis


def describe(model, keep_parts):
    """Each symptom's probability, with repeats merged and gauges reduced, and all else that a model declares."""
    errors = [
        (error.tag, error.args_copy()[0], [set(map(str, group)) for group in error.target_groups()])
        for error in model.flattened()
        if error.type == "error"
    ]
    basis = gauge_basis(errors)
    mechanisms = {"gauge " + " ".join(sorted(gauge)): 0.5 for gauge in basis.values()}
    for tag, probability, parts in errors:
        kept = parts if keep_parts else [reduced(functools.reduce(set.symmetric_difference, parts), basis)]
        if any(kept):
            key = f"[{tag}] " + " ^ ".join(sorted(" ".join(sorted(part)) for part in kept))
            before = mechanisms.get(key, 0)
            mechanisms[key] = probability * (1 - before) + before * (1 - probability)
    return {
        "mechanisms": mechanisms,
        "declared": [model.num_detectors, model.num_observables, model.get_detector_coordinates()],
    }


def compare(cases, keep_parts=False):
    """For each case, Stim's model of its circuit beside Stim's reading of our model."""
    answers = []
    for case in cases:
        try:
            theirs = describe(stim.Circuit(case["circuit"]).detector_error_model(**case["options"]), keep_parts)
        except ValueError:
            theirs = None
        ours = None if case["model"] is None else describe(stim.DetectorErrorModel(case["model"]), keep_parts)
        answers.append({"theirs": theirs, "ours": ours})
    return answers


def fixed_parities(circuit, seed):
    """A basis of the sets of results whose parity never changes in noiseless shots."""
    shots = circuit.without_noise().compile_sampler(seed=seed).sample(circuit.num_measurements + 64)
    pivots, parities = {}, []
    for result, column in enumerate((shots ^ shots[0]).T):
        bits, members = sum(int(bit) << shot for shot, bit in enumerate(column)), {result}
        while bits and bits.bit_length() in pivots:
            other_bits, other_members = pivots[bits.bit_length()]
            bits, members = bits ^ other_bits, members ^ other_members
        if bits:
            pivots[bits.bit_length()] = (bits, members)
        else:
            parities.append(members)
    return parities


def with_detectors(circuits):
    """Each circuit, followed by its fixed parities as detectors and observables."""
    annotated = []
    for seed, text in enumerate(circuits):
        circuit, rng = stim.Circuit(text), random.Random(seed)
        for i, parity in enumerate(fixed_parities(circuit, seed)):
            name = f"OBSERVABLE_INCLUDE({rng.randrange(3)})" if rng.random() < 0.2 else f"DETECTOR({i}, 0.5)"
            text += name + "".join(f" rec[{result - circuit.num_measurements}]" for result in parity) + "\n"
        annotated.append(text)
    return annotated


def explain(circuits):
    return ["\n".join(map(str, stim.Circuit(text).explain_detector_error_model_errors())) for text in circuits]


def distances(circuits):
    return [len(stim.Circuit(text).shortest_graphlike_error()) for text in circuits]


def slices(circuit):
    """Each factor of each detector and observable at each TICK, which are counted from 1."""
    return [
        f"{tick + 1} {target} {'_XYZ'[product[qubit]]}{qubit}"
        for target, regions in stim.Circuit(circuit).detecting_regions().items()
        for tick, product in regions.items()
        for qubit in product.pauli_indices()
    ]


def time_extraction(circuit, fold):
    parsed = stim.Circuit(circuit)
    models = []
    seconds = median_seconds(
        lambda: models.append(parsed.detector_error_model(decompose_errors=True, flatten_loops=not fold))
    )
    return {"seconds": seconds, "model": str(models[0])}


serve(
    compare=compare,
    with_detectors=with_detectors,
    explain=explain,
    distances=distances,
    slices=slices,
    time_extraction=time_extraction,
)
