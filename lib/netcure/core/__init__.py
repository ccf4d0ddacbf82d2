"""Networks, input checks and the linear algebra that every solver shares."""
