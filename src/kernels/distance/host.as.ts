/** Asked now and then, so that the caller can report progress and end a search. */
export declare function keepGoing(): bool

/** Reports that the first `count` chosen items make a logical operator. Returns the weight still to beat. */
export declare function found(count: u32): i32
