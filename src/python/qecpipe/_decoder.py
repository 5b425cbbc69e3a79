"""Decoders for the shots of an error model."""

from __future__ import annotations

from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Bits, pack_rows, unpack_rows
from ._client import Remote, connection
from ._errors import Caveat, caveats_in, invalid
from ._inputs import Source, model_text


def decoder_names() -> list[str]:
    """The name of every built-in decoder."""
    with connection() as child:
        return list(child.greeting["decoders"])


class Decoder:
    """A decoder, set up once for an error model. It can be pickled.

    `decoder` is `name`, `name:key=value,…` or the path of a decoder module, and by default matching.
    With `window`, it decodes that many rounds at a time, and keeps the correction of `commit` of them.
    """

    name: str
    num_detectors: int
    num_observables: int
    caveats: tuple[Caveat, ...]

    def __init__(
        self, model: Source, decoder: str | None = None, *, window: int | None = None, commit: int | None = None
    ) -> None:
        self._remote = Remote("decoders.open", model=model_text(model), decoder=decoder, window=window, commit=commit)
        facts = self._remote.opened["value"]
        self.name, self.num_detectors, self.num_observables = facts["name"], facts["detectors"], facts["observables"]
        self.caveats = caveats_in(self._remote.opened)

    def __repr__(self) -> str:
        return f"<qecpipe.Decoder {self.name}: {self.num_detectors} detectors, {self.num_observables} observables>"

    def decode(self, syndrome: ArrayLike) -> Bits:
        """The observables that one shot's correction flips, from a 0 or 1 for each detector."""
        flips: Bits = self.decode_batch(np.asarray(syndrome)[np.newaxis])[0]
        return flips

    @overload
    def decode_batch(
        self,
        shots: ArrayLike,
        *,
        bit_packed_shots: bool = False,
        bit_packed_predictions: bool = False,
        return_gaps: Literal[False] = False,
    ) -> Bits: ...

    @overload
    def decode_batch(
        self,
        shots: ArrayLike,
        *,
        bit_packed_shots: bool = False,
        bit_packed_predictions: bool = False,
        return_gaps: Literal[True, "observables"],
    ) -> tuple[Bits, NDArray[np.float64]]: ...

    def decode_batch(
        self,
        shots: ArrayLike,
        *,
        bit_packed_shots: bool = False,
        bit_packed_predictions: bool = False,
        return_gaps: bool | Literal["observables"] = False,
    ) -> Bits | tuple[Bits, NDArray[np.float64]]:
        """The observables that each shot's correction flips, from one row of detection events a shot.

        With `return_gaps`, also each shot's gap: by how many nats the lightest correction that predicts otherwise is
        heavier. `return_gaps="observables"` gives a gap for each shot and observable.
        """
        if return_gaps not in (False, True, "observables"):
            raise invalid(f'return_gaps is True, False or "observables", not {return_gaps!r}')
        rows = pack_rows(shots, self.num_detectors, is_packed=bit_packed_shots)
        if not return_gaps:
            flips = self._remote.decode_packed(rows["count"], rows["bytes"])["value"]
            packed = {"count": rows["count"], "width": self.num_observables, "bytes": flips}
            return unpack_rows(packed, keep_packed=bit_packed_predictions)
        found = self._remote.call("decodeWithGaps", shots=rows)["value"]
        predictions = unpack_rows(found["observables"], keep_packed=bit_packed_predictions)
        if return_gaps == "observables":
            return predictions, found["observableGaps"].reshape(rows["count"], self.num_observables)
        return predictions, found["gaps"]
