; The interface of product.c.
.input  a[8]: u32, b[8]: u32
.output p[16]: u32
.import product, "product.wasm"

        CALL product, a, b, p
        HALT
