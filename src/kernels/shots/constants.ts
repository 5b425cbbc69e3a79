// What the shots kernel and its driver must agree on. Both compilers read this file, so it holds plain integers only.

/** In `r8`, a byte of this value is a run of zeros with no 1 after it. */
export const LONGEST_RUN = 255
/** A section of a `dets` shot is three u32: its letter, its first bit and its number of bits. */
export const SECTION_BYTES = 12
