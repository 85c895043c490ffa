# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
last_day: ''
test_days: 84
methods:
- sparse-grid
- lear
lear_windows:
- 182
wear: 5
short_history: ''
short_test: []
