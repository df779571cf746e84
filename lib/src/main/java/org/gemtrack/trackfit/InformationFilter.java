package org.gemtrack.trackfit;

import org.gemtrack.geometry.Axes;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Vector2;

/**
 * A Kalman filter in its information form: the χ² of some measurements, as a quadratic form in a track's state. It can
 * start from no knowledge at all, and the filters from a track's two ends simply add. The track's time is averaged beside it.
 */
final class InformationFilter extends StateMatrix {
    /** A product is turned into a logarithm here, well before it can overflow. */
    private static final double LARGEST_PRODUCT = 1e100;

    static final InformationFilter NOTHING = new InformationFilter();

    // The χ² of a state p is pᵀ W p - 2 bᵀ p + c. W is the matrix, and these are b and c.
    double bu, bv, bs, bt, bq, constant;

    /** The factor by which the kinks have spread the measurements' density, as a product and a logarithm. */
    double dilution = 1, logDilution;

    double timeWeight, timeSum;

    /** Becomes what two others know together. Either may be this one. */
    InformationFilter join(InformationFilter one, InformationFilter other) {
        sum(one, other);
        bu = one.bu + other.bu;
        bv = one.bv + other.bv;
        bs = one.bs + other.bs;
        bt = one.bt + other.bt;
        bq = one.bq + other.bq;
        constant = one.constant + other.constant;
        dilution = one.dilution * other.dilution;
        logDilution = one.logDilution + other.logDilution;
        timeWeight = one.timeWeight + other.timeWeight;
        timeSum = one.timeSum + other.timeSum;
        return this;
    }

    InformationFilter set(InformationFilter other) {
        return join(other, NOTHING);
    }

    /**
     * Returns the filter that knows only that a track's places and slopes are within some widths of zero. What no
     * measurement can show, which is q/p and all of v in a 2D view, gets a width of 1, and so drops out of every likelihood.
     */
    static InformationFilter prior(Axes axes, double place, Vector2 slopes) {
        var prior = new InformationFilter();
        prior.uu = Math.pow(place, -2);
        prior.ss = Math.pow(slopes.u(), -2);
        prior.vv = axes.across() == 1 ? 1 : prior.uu;
        prior.tt = axes.across() == 1 ? 1 : Math.pow(slopes.v(), -2);
        prior.qq = 1;
        return prior;
    }

    /** Adds that the product of the state and some derivative has a value, with some inverse variance. */
    void measure(TrackState by, double value, double weight) {
        add(by.u, by.v, by.slopeU, by.slopeV, by.qOverP, value, weight);
    }

    void measureTime(double time, double weight) {
        if (weight > 0) {
            timeWeight += weight;
            timeSum += weight * time;
        }
    }

    /**
     * Passes a surface that scatters by some width at normal incidence, in either direction. The state may then change by
     * unknown multiples of two kinks, and those are fitted away. Both are done at once, which halves the wait for divisions.
     */
    public void scatter(Intersection at, double width) {
        if (width == 0) {
            return;
        }
        // W times each kink. No kink changes q/p.
        TrackState one = at.firstKink, two = at.secondKink;
        double au = along(one, uu, uv, us, ut),
                av = along(one, uv, vv, vs, vt),
                as = along(one, us, vs, ss, st),
                at1 = along(one, ut, vt, st, tt),
                aq = along(one, uq, vq, sq, tq);
        double cu = along(two, uu, uv, us, ut),
                cv = along(two, uv, vv, vs, vt),
                cs = along(two, us, vs, ss, st),
                ct = along(two, ut, vt, st, tt),
                cq = along(two, uq, vq, sq, tq);
        double first = width * width * at.firstVariance, second = width * width * at.secondVariance;
        double ofFirst = 1 + first * along(one, au, av, as, at1), shared = along(one, cu, cv, cs, ct);
        double both = ofFirst * (1 + second * along(two, cu, cv, cs, ct)) - first * second * shared * shared;
        double firstWeight = -first / ofFirst, secondWeight = -second * ofFirst / both, overlap = firstWeight * shared;
        double pull = along(one, bu, bv, bs, bt), otherPull = along(two, bu, bv, bs, bt) + overlap * pull;
        add(au, av, as, at1, aq, pull, firstWeight);
        add(
                cu + overlap * au,
                cv + overlap * av,
                cs + overlap * as,
                ct + overlap * at1,
                cq + overlap * aq,
                otherPull,
                secondWeight);
        dilution *= both;
        if (dilution > LARGEST_PRODUCT) {
            logDilution += Math.log(dilution);
            dilution = 1;
        }
    }

    private static double along(TrackState kink, double u, double v, double s, double t) {
        return (kink.u * u + kink.v * v) + (kink.slopeU * s + kink.slopeV * t);
    }

    private void add(double u, double v, double s, double t, double q, double value, double weight) {
        addSquare(u, v, s, t, q, weight);
        double pull = weight * value;
        bu += pull * u;
        bv += pull * v;
        bs += pull * s;
        bt += pull * t;
        bq += pull * q;
        constant += pull * value;
    }
}
