"""Problems in the style of an actuarial exam, each typed as one line and solved again in mpmath."""

import pytest
from mpmath import exp, findroot, fsum, inf, log, mpf, nsum, quad, sqrt, workdps


def v(rate, t):
    return (1 + mpf(rate) / 100) ** -t


def a(rate, n):
    return (1 - v(rate, n)) * 100 / rate


def s(rate, n):
    return a(rate, n) / v(rate, n)


def increasing(rate, n):
    return (a(rate, n) / v(rate, 1) - n * v(rate, n)) * 100 / rate


def root(gap, low, high):
    return findroot(gap, (mpf(low), mpf(high)), solver="illinois", maxsteps=300)


def spot(t):
    return v([3, 3.5, 4.25, 4.5, 5][t - 1], t)


def moment(rate, flows, power):
    return fsum(amount * t**power * v(rate, t) for t, amount in flows)


def coupon_flows(coupon, years):
    return [*((t, coupon) for t in range(1, years + 1)), (years, 100)]


def duration(rate, flows):
    return moment(rate, flows, 1) / moment(rate, flows, 0)


def time_of_second_asset():
    """Full immunization of 12m at 8 with 5m at 5 and one later payment."""
    first, debt = 5e6 * v(4, 5), 12e6 * v(4, 8)
    return (8 * debt - 5 * first) / (debt - first)


def share_of_short_bond():
    short, long = duration(6, coupon_flows(4, 3)), duration(6, coupon_flows(7, 20))
    return (long - 7) / (long - short)


def term_of_loan():
    """From the principal in the 5th payment of 1,200 and the balance after the 10th."""
    rate = root(lambda j: 1200 * (1 - mpf(520) / 1200 / v(j, 6)) * 100 / j - 7000, 3, 12)
    return log(mpf(520) / 1200) / log(v(rate, 1)) + 4


SPOTS = "--spot 3,3.5,4.25,4.5,5"
PROBLEMS = {
    "redington": (
        "'y where x*v(2) + y*v(9) = 4.5m*v(5) + 3m*v(7) and 2*x*v(2) + 9*y*v(9) = 5*4.5m*v(5) + 7*3m*v(7)' --i 5.5",
        lambda: (3 * 4.5e6 * v(5.5, 5) + 5 * 3e6 * v(5.5, 7)) / 7 / v(5.5, 9),
    ),
    "immunizing time": (
        "'t where 5m*v(5) + b*v(t) = 12m*v(8) and 5*5m*v(5) + t*b*v(t) = 8*12m*v(8)' --i 4",
        time_of_second_asset,
    ),
    "immunizing time, as an offset": (
        "'8 + b where 5m*v(5) + B2*v(8+b) = 12m*v(8) and 5*5m*v(5) + (8+b)*B2*v(8+b) = 8*12m*v(8)' --i 4",
        time_of_second_asset,
    ),
    "immunizing rate": (
        "'i where 3m*v(2) + 8m*v(10) = L*v(7) and 2*3m*v(2) + 10*8m*v(10) = 7*L*v(7)'",
        lambda: 100 * ((mpf(24) / 15) ** (mpf(1) / 8) - 1),
    ),
    "duration matching with bonds": (
        "'w where w*bond(coupon=4, years=3, freq=1, yield=6).macaulay"
        " + (1-w)*bond(coupon=7, years=20, freq=1, yield=6).macaulay = 7'",
        share_of_short_bond,
    ),
    "cash-flow matching": (
        "'p*1.04*v(1, i=3) + r*(0.05*a(2, i=4) + v(2, i=4)) + u*v(3, i=5)"
        " where 1.04*p + 0.05*r = 2m and 1.05*r = 3.5m and u = 1.25m'",
        lambda: (2e6 - 3.5e6 / mpf(21)) * v(3, 1) + 3.5e6 / mpf(21) * (a(4, 2) + 20 * v(4, 2)) + 1.25e6 * v(5, 3),
    ),
    "matching with percents": (
        "'f1 where f1*(1+4%) + f2*6% = 10k and f2*(1+6%) = 15k'",
        lambda: (10000 - 15000 * mpf(6) / 106) * 100 / 104,
    ),
    "forward rate": (f"'f where v(5) = v(3)*v(2, i=f)' {SPOTS}", lambda: 100 * (sqrt(spot(3) / spot(5)) - 1)),
    "forward rate with a percent sign": (
        f"'f where (1+f%)*v(4) = v(3)' {SPOTS}",
        lambda: 100 * (spot(3) / spot(4) - 1),
    ),
    "swap rate": (f"'r where r%*a(5) + v(5) = 1' {SPOTS}", lambda: 100 * (1 - spot(5)) / fsum(map(spot, range(1, 6)))),
    "accreting swap": (
        f"'r where sum(k*1m*(r% - (v(k-1)/v(k) - 1))*v(k), k=2..5) = 0' {SPOTS}",
        lambda: 100 * fsum(k * (spot(k - 1) - spot(k)) for k in range(2, 6)) / fsum(k * spot(k) for k in range(2, 6)),
    ),
    "bootstrapped spot rate": (
        "'x where 6*a(3) + 100*v(3) = 104' --spot 3,3.5,x",
        lambda: 100 * ((106 / (104 - 6 * spot(1) - 6 * spot(2))) ** (mpf(1) / 3) - 1),
    ),
    "reinvested interest": (
        "'x where 10*x + 8%*x*Is(10, i=5) = 1m'",
        lambda: 1e6 / (10 + fsum(mpf(8) / 100 * k / v(5, 10 - k) for k in range(1, 11))),
    ),
    "yield with reinvested coupons": (
        "'i where 950/v(10) = 1000 + 35*s(20, i=2)'",
        lambda: 100 * (((1000 + 35 * s(2, 20)) / 950) ** (mpf(1) / 10) - 1),
    ),
    "reinvestment rate": (
        "'j where 2m + 2m*7%*s(12, i=j) = 2m*1.06^12'",
        lambda: root(lambda j: 1 + mpf(7) / 100 * s(j, 12) - 1 / v(6, 12), 1, 9),
    ),
    "force with a constant to find": (
        "'k where 1/v(6) = 2.5' --force 'k*t/(1+t^2)'",
        lambda: 2 * log(2.5) / log(37),
    ),
    "time under a force": ("'n where 100/v(n) = 400' --force '2/(t+10)'", lambda: 10),
    "two funds equal again": (
        "'T where exp(integral(t^2/150, t=0..T)) = (1+4%/2)^(2*T) and T > 0'",
        lambda: sqrt(900 * log(mpf(102) / 100)),
    ),
    "continuous payments under a force": (
        "'integral((100 + 20*t)*v(t), t=0..8)' --force '0.02 + 0.005*t'",
        lambda: quad(lambda t: (100 + 20 * t) * exp(-t / 50 - t * t / 400), [0, 8]),
    ),
    "term and rate": ("'n where a(n) = 12 and s(n) = 30'", lambda: log(2.5) / log(mpf(105) / 100)),
    "term and rate in millions": (
        "'i where 250k*a(n) = 3.1m and 250k*Ia(n) = 28m'",
        lambda: root(lambda j: increasing(j, log(1 - j * 62 / 500) / log(v(j, 1))) - 112, 3, 7),
    ),
    "term of a loan": ("'n where 1200*v(n-4) = 520 and 1200*a(n-10) = 7000'", term_of_loan),
    "payment, term and rate": (
        "'p where p*a(n) = 2.4m and p*s(n) = 6m and p*a(2*n) = 3.36m*p/200k'",
        lambda: 200000,
    ),
    "three shares of a perpetuity": (
        "'a(n)/a(inf) where a(n, defer=n) = 0.21*a(inf) and v(n) < 0.5' --i 6",
        lambda: mpf(7) / 10,
    ),
    "growing perpetuity": (
        "'g where sum(3*(1+g%)^(k-1)*v(k), k=1..inf) = 75' --i 9",
        lambda: 5,
    ),
    "dividends in two stages": (
        "'sum(2*1.12^min(k, 5)*1.03^max(k-5, 0)*v(k), k=1..inf)' --i 10",
        lambda: (
            2
            * (
                fsum(v(10, k) / v(12, k) for k in range(1, 6))
                + nsum(lambda k: v(10, k) / v(12, 5) / v(3, k - 5), [6, inf])
            )
        ),
    ),
    "rate from a perpetuity's duration": ("'i where Ia(inf)/a(inf) = 21'", lambda: 5),
    "nominal discount": (
        "'d where 10*(1-d%/4)^-40*1.03^40 + 20*1.03^30 = 100'",
        lambda: 400 * (1 - ((100 - 20 / v(3, 30)) * v(3, 40) / 10) ** (mpf(-1) / 40)),
    ),
    "redemption value and coupon": (
        "'c where 1000*r%*a(20) + c*v(20) = 1100 and 1000*r%*a(10) + c*v(10) = 1080' --i 4",
        lambda: (1100 - 1080 * a(4, 20) / a(4, 10)) / (v(4, 20) - v(4, 10) * a(4, 20) / a(4, 10)),
    ),
    "sinking fund": (
        "'j where 5m*9% + 5m/s(15, i=j) = 5m/a(15, i=10.5)'",
        lambda: root(lambda j: mpf(9) / 100 + 1 / s(j, 15) - 1 / a(10.5, 15), 1, 12),
    ),
    "dollar-weighted deposit": (
        "'x where 1m*(1+8%) + x*(1+8%*9/12) - 200k*(1+8%/2) = 1.19m'",
        lambda: (1190000 - 1080000 + 208000) / mpf(106) * 100,
    ),
    "flow for a yield": (
        "'x where irr(-5m, 1.2m, 1.2m, x, 2m) = 11'",
        lambda: (5e6 - 1.2e6 * a(11, 2) - 2e6 * v(11, 4)) / v(11, 3),
    ),
    "drop payment": (
        "'x where 100*a(n) = 1000 and 100*a(floor(n)) + x*v(floor(n)+1) = 1000' --i 4.5",
        lambda: (1000 - 100 * a(4.5, 13)) / v(4.5, 14),
    ),
}


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.slow
def test_one_line_gives_the_answer(tvm, name):
    line, solve = PROBLEMS[name]
    with workdps(30):
        expected = float(solve())
    found = tvm.json(f"eval {line} --explain")
    assert found["value"] == pytest.approx(expected, rel=1e-11)
    assert not found["warnings"]
