// The bytes that the text formats are made of.

export const NEWLINE: u8 = 10
export const RETURN: u8 = 13
export const SPACE: u8 = 32
export const COMMA: u8 = 44
export const ZERO: u8 = 48
/** The four letters "shot", as one word. */
export const SHOT: u32 = 0x746f6873
