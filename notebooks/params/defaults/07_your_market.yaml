# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
country: ''
known_ahead: []
dates: ''
decimal: ''
stamps: ''
duplicates: ''
test_days: 28
before_auction: false
