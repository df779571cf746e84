package org.gemtrack.refit;

/**
 * What some hits say of a track's offset and slope at one depth: their χ² as a quadratic form in those four numbers.
 * This is a Kalman filter in its information form, which starts from no knowledge exactly, and in which the filters
 * from the two ends of a track simply add.
 */
final class Knowledge {
    // The matrix in blocks: offset by offset, offset by slope, and slope by slope.
    private double puu, puv, pvv;
    private double buu, buv, bvu, bvv;
    private double suu, suv, svv;

    // The linear terms of the offset and of the slope, and the constant.
    private double pu, pv, su, sv, constant;

    void clear() {
        puu = puv = pvv = buu = buv = bvu = bvv = suu = suv = svv = pu = pv = su = sv = constant = 0;
    }

    /** Becomes what two others know together. Either may be this one. */
    void join(Knowledge one, Knowledge other) {
        puu = one.puu + other.puu;
        puv = one.puv + other.puv;
        pvv = one.pvv + other.pvv;
        buu = one.buu + other.buu;
        buv = one.buv + other.buv;
        bvu = one.bvu + other.bvu;
        bvv = one.bvv + other.bvv;
        suu = one.suu + other.suu;
        suv = one.suv + other.suv;
        svv = one.svv + other.svv;
        pu = one.pu + other.pu;
        pv = one.pv + other.pv;
        su = one.su + other.su;
        sv = one.sv + other.sv;
        constant = one.constant + other.constant;
    }

    /** Adds a cluster at this depth. */
    void measure(Station at, double u, double v) {
        double inverse = 1 / (at.uu * at.vv - at.uv * at.uv);
        double guu = at.vv * inverse, guv = -at.uv * inverse, gvv = at.uu * inverse;
        double gu = guu * u + guv * v, gv = guv * u + gvv * v;
        puu += guu;
        puv += guv;
        pvv += gvv;
        pu += gu;
        pv += gv;
        constant += gu * u + gv * v;
    }

    /** Moves to another depth, in either direction. */
    void drift(double step) {
        suu += step * (step * puu - 2 * buu);
        suv += step * (step * puv - buv - bvu);
        svv += step * (step * pvv - 2 * bvv);
        buu -= step * puu;
        buv -= step * puv;
        bvu -= step * puv;
        bvv -= step * pvv;
        su -= step * pu;
        sv -= step * pv;
    }

    /** Forgets as much of the slope as a kink of some width at this depth hides. */
    void scatter(Ray ray, double width) {
        if (width == 0) {
            return;
        }
        double variance = width * width;
        double kuu = variance * ray.kinkUU, kuv = variance * ray.kinkUV, kvv = variance * ray.kinkVV;
        // M = (S + K⁻¹)⁻¹, in a form that needs no K⁻¹.
        double k = kuu * kvv - kuv * kuv;
        double inverse = 1 / (1 + kuu * suu + 2 * kuv * suv + kvv * svv + k * (suu * svv - suv * suv));
        double muu = (kuu + k * svv) * inverse, muv = (kuv - k * suv) * inverse, mvv = (kvv + k * suu) * inverse;
        double bmuu = buu * muu + buv * muv, bmuv = buu * muv + buv * mvv;
        double bmvu = bvu * muu + bvv * muv, bmvv = bvu * muv + bvv * mvv;
        double smuu = suu * muu + suv * muv, smuv = suu * muv + suv * mvv;
        double smvu = suv * muu + svv * muv, smvv = suv * muv + svv * mvv;

        constant -= su * (muu * su + muv * sv) + sv * (muv * su + mvv * sv);
        pu -= bmuu * su + bmuv * sv;
        pv -= bmvu * su + bmvv * sv;
        double nextSu = su - smuu * su - smuv * sv;
        sv -= smvu * su + smvv * sv;
        su = nextSu;
        puu -= bmuu * buu + bmuv * buv;
        puv -= bmuu * bvu + bmuv * bvv;
        pvv -= bmvu * bvu + bmvv * bvv;
        buu -= bmuu * suu + bmuv * suv;
        buv -= bmuu * suv + bmuv * svv;
        bvu -= bmvu * suu + bmvv * suv;
        bvv -= bmvu * suv + bmvv * svv;
        double nextSuu = suu - smuu * suu - smuv * suv, nextSuv = suv - smuu * suv - smuv * svv;
        svv -= smvu * suv + smvv * svv;
        suu = nextSuu;
        suv = nextSuv;
    }

    /** Finds the least χ². That needs hits at two depths. */
    void solve(Estimate into) {
        double inverse = 1 / (suu * svv - suv * suv);
        double iuu = svv * inverse, iuv = -suv * inverse, ivv = suu * inverse;
        // H = B S⁻¹ says how the best slope moves with the offset.
        double huu = buu * iuu + buv * iuv, huv = buu * iuv + buv * ivv;
        double hvu = bvu * iuu + bvv * iuv, hvv = bvu * iuv + bvv * ivv;
        double ruu = puu - huu * buu - huv * buv, ruv = puv - huu * bvu - huv * bvv, rvv = pvv - hvu * bvu - hvv * bvv;
        double ru = pu - huu * su - huv * sv, rv = pv - hvu * su - hvv * sv;
        inverse = 1 / (ruu * rvv - ruv * ruv);
        double uu = rvv * inverse, uv = -ruv * inverse, vv = ruu * inverse;
        into.uu = uu;
        into.uv = uv;
        into.vv = vv;
        into.u = uu * ru + uv * rv;
        into.v = uv * ru + vv * rv;
        into.slopeU = iuu * su + iuv * sv - huu * into.u - hvu * into.v;
        into.slopeV = iuv * su + ivv * sv - huv * into.u - hvv * into.v;
        into.slopeUU = iuu + huu * (uu * huu + uv * hvu) + hvu * (uv * huu + vv * hvu);
        into.slopeUV = iuv + huu * (uu * huv + uv * hvv) + hvu * (uv * huv + vv * hvv);
        into.slopeVV = ivv + huv * (uu * huv + uv * hvv) + hvv * (uv * huv + vv * hvv);
        into.chi2 = Math.max(0, constant - pu * into.u - pv * into.v - su * into.slopeU - sv * into.slopeV);
    }
}
