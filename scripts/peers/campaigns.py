"""Logical error counts of surface-code memories by Stim and PyMatching, and sinter's reading of a result file."""

import numpy as np
import pymatching
import sinter
import stim
from harness import serve


def count_errors(distance, p, shots):
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_z",
        distance=distance,
        rounds=distance,
        after_clifford_depolarization=p,
        after_reset_flip_probability=p,
        before_measure_flip_probability=p,
        before_round_data_depolarization=p,
    )
    matching = pymatching.Matching.from_detector_error_model(circuit.detector_error_model(decompose_errors=True))
    sampler = circuit.compile_detector_sampler(seed=1)
    detectors, observables = sampler.sample(shots, separate_observables=True, bit_packed=True)
    predicted = matching.decode_batch(detectors, bit_packed_shots=True, bit_packed_predictions=True)
    return int(np.count_nonzero(predicted != observables))


def curves(points):
    return [count_errors(**point) for point in points]


def read(path):
    return [
        {"shots": row.shots, "errors": row.errors, "decoder": row.decoder, "metadata": row.json_metadata}
        for row in sinter.read_stats_from_csv_files(path)
    ]


def per_round(cases):
    return [sinter.shot_error_rate_to_piece_error_rate(rate, pieces=rounds, values=k) for rate, rounds, k in cases]


serve(curves=curves, read=read, per_round=per_round)
