.const FACTOR = 3, SPARE = 4
