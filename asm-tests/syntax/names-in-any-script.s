;! run größe=2 数=3 -> итог=6
.input größe, 数
.output итог
        LOAD größe
        MUL 数
        STORE итог
        JMP समाप्त
समाप्त:   HALT
