"""The whole job, with the lock and the output folder."""
