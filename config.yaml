# Settings of the workflow. They are checked before anything runs.

# Where figures, their numbers and the claims go.
output: figures

# Where executed notebooks and logs go.
results: results

# true: fail when a data set cannot be had, instead of using a synthetic stand-in.
require_real_data: false

# Any value in a notebook's parameters cell, by notebook. For example:
#   ottaviano/fig1:
#     instances: 30
#     sizes: [100, 200]
parameters:
