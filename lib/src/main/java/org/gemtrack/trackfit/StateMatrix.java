package org.gemtrack.trackfit;

import org.gemtrack.propagation.TrackState;

/** A symmetric matrix over a track's state: the places u and v, their slopes s and t, and q/p. Plain fields take half the time of an array. */
class StateMatrix {
    double uu, uv, us, ut, uq, vv, vs, vt, vq, ss, st, sq, tt, tq, qq;

    /** Becomes the sum of two others. Either may be this one. */
    final void sum(StateMatrix one, StateMatrix other) {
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
    }

    /** Adds a multiple of a vector's product with itself. */
    final void addSquare(double u, double v, double s, double t, double q, double weight) {
        double wu = weight * u, wv = weight * v, ws = weight * s, wt = weight * t;
        uu += wu * u;
        uv += wu * v;
        us += wu * s;
        ut += wu * t;
        vv += wv * v;
        vs += wv * s;
        vt += wv * t;
        ss += ws * s;
        st += ws * t;
        tt += wt * t;
        // Without a field, nothing depends on q/p.
        if (q != 0) {
            uq += wu * q;
            vq += wv * q;
            sq += ws * q;
            tq += wt * q;
            qq += weight * q * q;
        }
    }

    final void addSquare(TrackState vector, double weight) {
        addSquare(vector.u, vector.v, vector.slopeU, vector.slopeV, vector.qOverP, weight);
    }

    /** Puts its product with a vector into another, and returns that. */
    final TrackState times(TrackState step, TrackState into) {
        return into.set(
                step.dot(uu, uv, us, ut, uq),
                step.dot(uv, vv, vs, vt, vq),
                step.dot(us, vs, ss, st, sq),
                step.dot(ut, vt, st, tt, tq),
                step.dot(uq, vq, sq, tq, qq));
    }
}
