; Pays `amount` into an account. docs/protocol.md walks through the whole ledger.
;   vramasm examples/ledger/deposit.s --chain ledger.chain -o deposit.vram
;   vramrun deposit.vram --state ledger.state --set account=1 --set amount=50
.input  account, amount
.output done, balance   ; done is 1 if the money moved
.persist accounts[8]

        LOAD accounts[account]  ; an unknown account traps, and nothing changes
        STORE balance
        LOAD amount
        JMPN refuse
        ADD balance
        JMPN refuse             ; the balance would overflow
        STORE balance
        STORE accounts[account]
        LOAD #1
        STORE done
refuse: HALT
