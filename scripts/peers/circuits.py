"""Stim's gate data, generated circuits and reading of circuit text."""

import stim
from harness import serve


def gates():
    def matrix(gate):
        if not (gate.is_unitary and (gate.is_single_qubit_gate or gate.is_two_qubit_gate)):
            return None
        return [float(part) for entry in gate.unitary_matrix.flatten() for part in (entry.real, entry.imag)]

    return {name: {"aliases": gate.aliases, "matrix": matrix(gate)} for name, gate in stim.gate_data().items()}


def generated(requests):
    return [str(stim.Circuit.generated(request.pop("code_task"), **request)) for request in requests]


def compare(pairs):
    def facts(original, reprinted):
        circuit = stim.Circuit(original)
        return {"same": circuit == stim.Circuit(reprinted), "measurements": circuit.num_measurements}

    return [facts(*pair) for pair in pairs]


serve(gates=gates, generated=generated, compare=compare)
