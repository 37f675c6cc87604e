jb <- build_jabba(catch = catch, cpue = cpue, se = se, model.type = "Pella_m",
                  r.dist = "lnorm", r.prior = c(0.1424, 0.25872),
                  BmsyK = 0.50986, shape.CV = 0.29705)
# r.prior is the prior's median and log SD. BmsyK is the inflection point of the
#   shape prior's median, m = 2.1048, and shape.CV is the log SD of m.
# Convention: r = rmax, as in Cortes (2022). Growth at low biomass is r/(n - 1).
# The prior for r has a 95% interval of 0.0858 to 0.236. The draws have 0.0877
#   to 0.198, and 2.0% of them lie below the prior's interval.
# The prior for the shape has a 95% interval of 1.18 to 3.77. The draws have
#   1.56 to 3.38, and 0.0% of them lie below the prior's interval.
# These priors imply a harvest rate at MSY of 0.0677 (r/n). The life table gives
#   a median of about 0.0536, with every age caught and kept.
# JABBA priors for Great hammerhead (great), from hammer 1.2.0 (100 draws, seed
#   2022).
# M follows the method cortes, and is drawn from jensen-k, jensen-maturity,
#   then-growth, then-longevity, chen-yuan, peterson-wroblewski, with no further
#   error.
# The lifespan is 35 to 39.8 years in the draws, and 39.8 years at the point
#   estimates.
# Warning: With only 100 draws, the 95% intervals depend mostly on chance. Use
#   at least 1,000 draws.
# Warning: Many draws have mature newborns, which is impossible and raises rmax.
#   In 4 of 100 draws, more than a tenth of the newborns are mature. Check the
#   maturity ogive and its standard errors.
# Warning: The 95% intervals are too narrow, because the estimators of natural
#   mortality are treated as exact. To include the error of the estimators, add
#   `--set mortality.error=0.31`.
# Note: A lognormal prior was given the mean and SD of its draws, because draws
#   close to zero made the usual fit far too wide. For rmax, the usual fit has
#   an upper limit of 0.297, and the draws have 0.198.
# Note: Some priors differ in form from their draws, which happens when the
#   estimators of natural mortality disagree. This applies to shape. Before you
#   use such a prior, check that its 95% interval is close to the 95% interval
#   of the draws.
# Warning: With these priors, JABBA and SPiCT allow a harvest rate at MSY that
#   is more than 20% above the rate that the life table can sustain. The priors
#   imply 0.0677, and the life table gives about 0.0536. To export the r and the
#   shape that agree with the life table, add `--r-mapping equilibrium`.
# Note: A normal distribution fits rmax better than the lognormal that JABBA and
#   SPiCT require.
