; Moves `amount` between two accounts, if the payer has it.
;   vramasm examples/ledger/transfer.s --chain ledger.chain -o transfer.vram
;   vramrun transfer.vram --state ledger.state --set payer=1 --set payee=2 --set amount=30
.input  payer, payee, amount
.output done            ; 1 if the money moved
.data   left
.persist accounts[8]

        LOAD amount
        JMPN refuse
        LOAD accounts[payer]
        JLT amount, refuse  ; too little money
        SUB amount
        STORE left
        LOAD accounts[payee]
        ADD amount
        JMPN refuse         ; the payee's balance would overflow

        LOAD left
        STORE accounts[payer]
        LOAD accounts[payee]    ; read again: the payee may be the payer
        ADD amount
        STORE accounts[payee]
        LOAD #1
        STORE done
refuse: HALT
