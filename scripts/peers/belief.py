"""The decoders of ldpc and relay-bp, on shots that the caller gives."""

import numpy as np
import scipy.sparse
from harness import serve, timed


def matrix(columns):
    ones = np.ones(len(columns["rows"]), dtype=np.uint8)
    shape = (columns["rowCount"], len(columns["offsets"]) - 1)
    return scipy.sparse.csc_matrix((ones, columns["rows"], columns["offsets"]), shape=shape)


def build(decoder, checks, priors, settings):
    """A function from a batch of syndromes to their corrections."""
    if decoder == "RelayDecoderF32":
        import relay_bp

        settings["gamma_dist_interval"] = tuple(settings["gamma_dist_interval"])
        return relay_bp.RelayDecoderF32(checks.tocsr(), error_priors=np.array(priors), **settings).decode_batch
    import ldpc

    built = getattr(ldpc, decoder)(checks, error_channel=priors, **settings)
    return lambda syndromes: [built.decode(syndrome).copy() for syndrome in syndromes]


def decode(decoder, settings, detectors, priors, shots):
    """Each shot lists the detectors that fired. Returns the faults of each correction."""
    checks = matrix(detectors)
    syndromes = np.zeros((len(shots), checks.shape[0]), dtype=np.uint8)
    for syndrome, events in zip(syndromes, shots, strict=True):
        syndrome[events] = 1
    decode_batch, set_up = timed(lambda: build(decoder, checks, priors, settings))
    corrections, seconds = timed(lambda: decode_batch(syndromes))
    return {"corrections": [np.flatnonzero(c).tolist() for c in corrections], "setUp": set_up, "seconds": seconds}


serve(decode=decode)
