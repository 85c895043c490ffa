# From 2019-06-27.
data: marcjasz-de
test_days: 554
models: [naive, lear, boosted, blend]
