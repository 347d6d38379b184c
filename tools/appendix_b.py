"""M-2 with its effective width linearised as in Appendix B of Chang, Kim and Cheng (2017): a baseline for speed.

Only the effective width differs from the plain MILP. The appendix's beta is taken as +2.8, as it must be.
"""

from statistics import NormalDist

from sumo_busband.bands.milp.linear import Term
from sumo_busband.bands.milp.model import PartModel

K, Z, BETA, GAMMA = 20, 13, 2.8, 0.4
STRICTLY = 1e-4


class WithoutCuts(PartModel):
    """The plain MILP. The loop cuts come from the corridor search's tables, so a check of it leaves them out."""

    def limit_loops(self, *_: object) -> None:
        pass


class AppendixB(WithoutCuts):
    def kept_under_spread(self, name: tuple[str, str], a: Term, b: Term, sd: float) -> Term:
        """Equations B1-B10: the arriving band in K slices, each with its chance of staying in the departing one."""
        alpha = a.ub / K
        far = (a.ub + b.ub) / sd + 2 * BETA
        chances = []
        for k in range(1, K + 1):
            outside = self.is_positive(k * alpha - a - STRICTLY, a.ub + 1)
            late, early = ((edge - (-0.5 * a + k * alpha)) / sd - far * outside for edge in (0.5 * b, -0.5 * b))
            chances.append(self.share_below(late, 3 * far) - self.share_below(early, 3 * far))
        return alpha * sum(chances)

    def share_below(self, variate: Term, big: float) -> Term:
        """The normal distribution as a staircase (Eqs. B5-B9)."""
        cdf, starts = NormalDist().cdf, [-BETA + z * GAMMA for z in range(1, Z + 1)]
        return sum((cdf(start + GAMMA) - cdf(start)) * self.is_positive(variate - start, big) for start in starts)

    def is_positive(self, term: Term, big: float) -> Term:
        """A binary that is set where `term` is above zero (Eqs. B3-B8)."""
        index = (len(self.milp.pyomo.component("is_positive") or ()),)
        flag = self.milp.integer("is_positive", index)
        self.milp.require("set_if_positive", index, flag >= term / big)
        self.milp.require("unset_if_negative", index, flag <= term / big + 1)
        return flag
