"""The five papers in full, as variants and reproduced tables cite them."""

ALAYA_2004 = "Alaya, Solnon and Ghédira, Ant algorithm for the multidimensional knapsack problem, BIOMA 2004"
ALAYA_2007 = (
    "Alaya, Solnon and Ghédira, Optimisation par colonies de fourmis pour le problème du sac à dos "
    "multidimensionnel, 2007"
)
KE_2010 = (
    "Ke, Feng, Ren and Wei, An ant colony optimization approach for the multidimensional knapsack problem, "
    "Journal of Heuristics 16, 2010"
)
SCHIFF_2013 = "Schiff, Ant colony optimization algorithm for the 0-1 knapsack problem, 2013"
METAPHOR = "The ant colony metaphor for multiple knapsack problem"
