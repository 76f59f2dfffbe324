; Reads one account.
;   vramasm examples/ledger/balance.s --chain ledger.chain -o balance.vram
;   vramrun balance.vram --state ledger.state --set account=2
.input  account
.output balance
.persist accounts[8]

        LOAD accounts[account]
        STORE balance
        HALT
