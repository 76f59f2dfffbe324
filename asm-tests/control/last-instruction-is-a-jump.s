;! run -> r=2
        JMP begin
finish: HALT
begin:  LOAD #2
        JMP finish
