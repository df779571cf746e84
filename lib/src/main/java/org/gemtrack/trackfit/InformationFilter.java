package org.gemtrack.trackfit;

import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Detector;

/**
 * A Kalman filter in its information form: the χ² of some measurements, as a quadratic form in a track's two offsets and
 * two slopes at one depth. It starts from no knowledge exactly, and the filters from a track's two ends simply add.
 */
public final class InformationFilter {
    /** A 2D view measures nothing of v. Solving then takes v as zero with this weight, and in 3D the weight is zero. */
    private final double unseen;

    // The matrix in blocks: offset by offset, offset by slope, and slope by slope.
    private double puu, puv, pvv;
    private double buu, buv, bvu, bvv;
    private double suu, suv, svv;

    // The linear terms of the offset and of the slope, and the constant.
    private double pu, pv, su, sv, constant;

    public InformationFilter(Axes axes) {
        unseen = axes.across() == 1 ? 1 : 0;
    }

    public void clear() {
        puu = puv = pvv = buu = buv = bvu = bvv = suu = suv = svv = pu = pv = su = sv = constant = 0;
    }

    /** Becomes what two others know together. Either may be this one. */
    public void join(InformationFilter one, InformationFilter other) {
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

    /** Adds the measurements of a cluster at this depth. */
    public void measure(Ray ray, Intersection at, PlacedClusters event, int cluster) {
        double lift = event.clusters.lift(cluster);
        measure(at.xByU, at.xByV, lift, at.missX(ray, event.clusters, cluster), event.weight(cluster, 0));
        measure(at.yByU, at.yByV, lift, at.missY(ray, event.clusters, cluster), event.weight(cluster, 1));
    }

    /** Adds that the track is within some distance and some slope of the ray. */
    void bound(double distance, double slope) {
        puu += 1 / (distance * distance);
        pvv += 1 / (distance * distance);
        suu += 1 / (slope * slope);
        svv += 1 / (slope * slope);
    }

    /** Adds a slot's usual cluster, lying exactly on the ray. */
    public void expect(Intersection at, Detector detector, int slot) {
        measure(at.xByU, at.xByV, 0, 0, detector.weight(slot, 0));
        measure(at.yByU, at.yByV, 0, 0, detector.weight(slot, 1));
    }

    /** Adds one measurement: that {@code byU u + byV v} has some value, for the offsets a lift further in depth. */
    private void measure(double byU, double byV, double lift, double value, double weight) {
        double uu = weight * byU * byU, uv = weight * byU * byV, vv = weight * byV * byV, pull = weight * value;
        puu += uu;
        puv += uv;
        pvv += vv;
        pu += pull * byU;
        pv += pull * byV;
        constant += pull * value;
        if (lift != 0) {
            buu += lift * uu;
            buv += lift * uv;
            bvu += lift * uv;
            bvv += lift * vv;
            suu += lift * lift * uu;
            suv += lift * lift * uv;
            svv += lift * lift * vv;
            su += lift * pull * byU;
            sv += lift * pull * byV;
        }
    }

    /** Moves to another depth, in either direction. */
    public void drift(double step) {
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

    /** Passes a layer that scatters by some width, after which the slope is that much less known. */
    public void scatter(Ray ray, double width) {
        if (width == 0) {
            return;
        }
        double variance = width * width;
        double kuu = variance * ray.scattering.uu,
                kuv = variance * ray.scattering.uv,
                kvv = variance * ray.scattering.vv;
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
    void solve(TrackState into) {
        double inverse = 1 / (suu * (svv + unseen) - suv * suv);
        double iuu = (svv + unseen) * inverse, iuv = -suv * inverse, ivv = suu * inverse;
        // H = B S⁻¹ says how the best slope moves with the offset.
        double huu = buu * iuu + buv * iuv, huv = buu * iuv + buv * ivv;
        double hvu = bvu * iuu + bvv * iuv, hvv = bvu * iuv + bvv * ivv;
        double ruu = puu - huu * buu - huv * buv,
                ruv = puv - huu * bvu - huv * bvv,
                rvv = pvv + unseen - hvu * bvu - hvv * bvv;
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
