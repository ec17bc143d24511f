"""Test a process, close its loop and do a job: what lesson 11 and a project have in common."""
