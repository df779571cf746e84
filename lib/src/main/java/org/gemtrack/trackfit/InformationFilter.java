package org.gemtrack.trackfit;

import org.gemtrack.geometry.Axes;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Vector2;

/**
 * A Kalman filter in its information form: the χ² of some measurements, as a quadratic form in a track's state. It can
 * start from no knowledge at all, and the filters from a track's two ends simply add. The track's time is averaged beside it.
 */
public final class InformationFilter {
    /** A product is turned into a logarithm here, well before it can overflow. */
    private static final double LARGEST_PRODUCT = 1e100;

    // The χ² of a state p is pᵀ W p - 2 bᵀ p + c. This is W, by the places u and v, their slopes s and t, and q/p.
    // Plain fields take half the time of an array.
    double uu, uv, us, ut, uq, vv, vs, vt, vq, ss, st, sq, tt, tq, qq;
    double bu, bv, bs, bt, bq, constant;

    /** The factor by which the kinks have spread the measurements' density, as a product and a logarithm. */
    double dilution = 1, logDilution;

    double timeWeight, timeSum;

    public InformationFilter clear() {
        uu = uv = us = ut = uq = vv = vs = vt = vq = ss = st = sq = tt = tq = qq = 0;
        bu = bv = bs = bt = bq = constant = logDilution = timeWeight = timeSum = 0;
        dilution = 1;
        return this;
    }

    /** Becomes what two others know together. Either may be this one. */
    public InformationFilter join(InformationFilter one, InformationFilter other) {
        uu = one.uu + other.uu;
        uv = one.uv + other.uv;
        us = one.us + other.us;
        ut = one.ut + other.ut;
        uq = one.uq + other.uq;
        vv = one.vv + other.vv;
        vs = one.vs + other.vs;
        vt = one.vt + other.vt;
        vq = one.vq + other.vq;
        ss = one.ss + other.ss;
        st = one.st + other.st;
        sq = one.sq + other.sq;
        tt = one.tt + other.tt;
        tq = one.tq + other.tq;
        qq = one.qq + other.qq;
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

    public InformationFilter copy() {
        var copy = new InformationFilter();
        return copy.join(copy, this);
    }

    /**
     * Returns the filter that knows only that a track's places and slopes are within some widths of zero. What no
     * measurement can show, which is q/p and all of v in a 2D view, gets a width of 1, and so drops out of every likelihood.
     */
    public static InformationFilter prior(Axes axes, double place, Vector2 slopes) {
        var prior = new InformationFilter();
        prior.uu = Math.pow(place, -2);
        prior.ss = Math.pow(slopes.u(), -2);
        prior.vv = axes.across() == 1 ? 1 : prior.uu;
        prior.tt = axes.across() == 1 ? 1 : Math.pow(slopes.v(), -2);
        prior.qq = 1;
        return prior;
    }

    /** Adds that the product of the state and some derivative has a value, with some inverse variance. */
    public void measure(TrackState by, double value, double weight) {
        add(by.u, by.v, by.slopeU, by.slopeV, by.qOverP, value, weight);
    }

    public void measureTime(double time, double weight) {
        if (weight > 0) {
            timeWeight += weight;
            timeSum += weight * time;
        }
    }

    /** Passes a surface that scatters by some width at normal incidence, in either direction. */
    public void scatter(Intersection at, double width) {
        if (width > 0) {
            kink(at.firstKink, width * width * at.firstVariance);
            kink(at.secondKink, width * width * at.secondVariance);
        }
    }

    /**
     * Lets the state change by an unknown multiple of some step, and fits that multiple away. What is lost is just what a
     * measurement of W times the step would have given.
     */
    void kink(TrackState step, double variance) {
        double u = uu * step.u + uv * step.v + (us * step.slopeU + ut * step.slopeV) + uq * step.qOverP;
        double v = uv * step.u + vv * step.v + (vs * step.slopeU + vt * step.slopeV) + vq * step.qOverP;
        double s = us * step.u + vs * step.v + (ss * step.slopeU + st * step.slopeV) + sq * step.qOverP;
        double t = ut * step.u + vt * step.v + (st * step.slopeU + tt * step.slopeV) + tq * step.qOverP;
        double q = uq * step.u + vq * step.v + (sq * step.slopeU + tq * step.slopeV) + qq * step.qOverP;
        double known = u * step.u + v * step.v + (s * step.slopeU + t * step.slopeV) + q * step.qOverP;
        double pull = bu * step.u + bv * step.v + (bs * step.slopeU + bt * step.slopeV) + bq * step.qOverP;
        add(u, v, s, t, q, pull, -variance / (1 + variance * known));
        dilution *= 1 + variance * known;
        if (dilution > LARGEST_PRODUCT) {
            logDilution += Math.log(dilution);
            dilution = 1;
        }
    }

    /** Gives W times a step. */
    void times(TrackState step, TrackState into) {
        double u = into.set(uu, uv, us, ut, uq).dot(step),
                v = into.set(uv, vv, vs, vt, vq).dot(step);
        double s = into.set(us, vs, ss, st, sq).dot(step),
                t = into.set(ut, vt, st, tt, tq).dot(step);
        into.set(u, v, s, t, into.set(uq, vq, sq, tq, qq).dot(step));
    }

    private void add(double u, double v, double s, double t, double q, double value, double weight) {
        double wu = weight * u, wv = weight * v, ws = weight * s, wt = weight * t, wq = weight * q;
        uu += wu * u;
        uv += wu * v;
        us += wu * s;
        ut += wu * t;
        uq += wu * q;
        vv += wv * v;
        vs += wv * s;
        vt += wv * t;
        vq += wv * q;
        ss += ws * s;
        st += ws * t;
        sq += ws * q;
        tt += wt * t;
        tq += wt * q;
        qq += wq * q;
        bu += wu * value;
        bv += wv * value;
        bs += ws * value;
        bt += wt * value;
        bq += wq * value;
        constant += weight * value * value;
    }
}
