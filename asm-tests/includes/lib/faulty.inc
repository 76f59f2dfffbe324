        LOAD #1
        STORE nowhere
