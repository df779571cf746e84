package org.gemtrack.trackfit;

import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Matrix2;

/**
 * The state of least χ² in an {@link InformationFilter}, with its covariance. That is kept as the factors L D Lᵀ of its
 * inverse, from which any variance follows without a subtraction that could cancel. It is reused, to spare allocation.
 */
final class Estimate {
    final TrackState state = new TrackState();
    double chi2;

    /** The inverse of D. */
    private final TrackState variances = new TrackState();

    /** L, below its diagonal of ones. */
    private double vu, su, sv, tu, tv, ts, qu, qv, qs, qt;

    private double time, timeWeight, dilution, logDilution;
    private final TrackState one = new TrackState(), other = new TrackState();

    Estimate solve(InformationFilter filter) {
        // Each pair of pivots comes from a determinant, so that their divisions need not wait for each other.
        variances.u = 1 / filter.uu;
        variances.v = filter.uu / (filter.uu * filter.vv - filter.uv * filter.uv);
        vu = filter.uv * variances.u;
        su = filter.us * variances.u;
        tu = filter.ut * variances.u;
        qu = filter.uq * variances.u;
        double vs = filter.vs - vu * filter.us, vt = filter.vt - vu * filter.ut, vq = filter.vq - vu * filter.uq;
        sv = vs * variances.v;
        tv = vt * variances.v;
        qv = vq * variances.v;
        double ss = filter.ss - su * filter.us - sv * vs,
                st = filter.st - su * filter.ut - sv * vt,
                sq = filter.sq - su * filter.uq - sv * vq;
        variances.slopeU = 1 / ss;
        variances.slopeV = ss / (ss * (filter.tt - tu * filter.ut - tv * vt) - st * st);
        ts = st * variances.slopeU;
        qs = sq * variances.slopeU;
        double tq = filter.tq - tu * filter.uq - tv * vq - ts * sq;
        qt = tq * variances.slopeV;
        variances.qOverP = 1 / (filter.qq - qu * filter.uq - qv * vq - qs * sq - qt * tq);

        decorrelate(one.set(filter.bu, filter.bv, filter.bs, filter.bt, filter.bq), one);
        chi2 = Math.max(0, filter.constant - product(one, one));
        state.qOverP = one.qOverP * variances.qOverP;
        state.slopeV = one.slopeV * variances.slopeV - qt * state.qOverP;
        state.slopeU = one.slopeU * variances.slopeU - qs * state.qOverP - ts * state.slopeV;
        state.v = one.v * variances.v - qv * state.qOverP - tv * state.slopeV - sv * state.slopeU;
        state.u = one.u * variances.u - qu * state.qOverP - tu * state.slopeV - su * state.slopeU - vu * state.v;

        timeWeight = filter.timeWeight;
        time = timeWeight > 0 ? filter.timeSum / timeWeight : 0;
        dilution = filter.dilution;
        logDilution = filter.logDilution;
        return this;
    }

    /** Multiplies a derivative by the inverse of L, after which its five parts are independent. */
    void decorrelate(TrackState by, TrackState into) {
        double u = by.u, v = by.v - vu * u, s = by.slopeU - su * u - sv * v, t = by.slopeV - tu * u - tv * v - ts * s;
        into.set(u, v, s, t, by.qOverP - qu * u - qv * v - qs * s - qt * t);
    }

    /** Returns the covariance of two quantities, given their decorrelated derivatives. */
    double product(TrackState a, TrackState b) {
        return (a.u * b.u * variances.u + a.v * b.v * variances.v)
                + (a.slopeU * b.slopeU * variances.slopeU + a.slopeV * b.slopeV * variances.slopeV)
                + a.qOverP * b.qOverP * variances.qOverP;
    }

    /** Returns the covariance matrix of two quantities, given their derivatives by the state. */
    Matrix2 covariance(TrackState first, TrackState second) {
        decorrelate(first, one);
        decorrelate(second, other);
        double shared = product(one, other);
        return new Matrix2(product(one, one), shared, shared, product(other, other));
    }

    Prediction predict(Intersection at) {
        decorrelate(at.xBy, one);
        decorrelate(at.yBy, other);
        return new Prediction(
                at.x + at.xBy.dot(state),
                at.y + at.yBy.dot(state),
                product(one, one),
                product(one, other),
                product(other, other),
                -at.xByW,
                -at.yByW,
                time,
                timeWeight,
                chi2);
    }

    /**
     * Returns the logarithm of the measurements' likelihood, integrated over all states and kinks. It lacks the factors
     * that depend only on their number and their weights.
     */
    double logLikelihood() {
        double volume = variances.u * variances.v * variances.slopeU * variances.slopeV * variances.qOverP;
        return (Math.log(volume / dilution) - logDilution - chi2) / 2;
    }
}
