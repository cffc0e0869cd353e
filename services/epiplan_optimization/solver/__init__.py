"""The one boundary to the solvers: planning problems import neither highspy nor gurobipy."""
