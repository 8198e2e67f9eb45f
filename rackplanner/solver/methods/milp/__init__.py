"""The exact method: the MILP in PuLP, solved by HiGHS in a child process."""
