# Snakemake reads this profile on every run in this folder.

# After a killed run, resume. The workflow holds its own lock, which ends with its process.
rerun-incomplete: true
nolock: true

# The jobs are few and alike, so the default scheduler's integer program gains nothing.
scheduler: greedy

# The default name of a cluster job holds its rule's, and ours have a slash.
jobname: netcure.{jobid}.sh
