package org.gemtrack.trackfit;

/** A track's offset and slope from a {@link Ray} at one depth, with their covariances. It is reused, to spare allocation. */
public final class TrackState {
    public double u, v, uu, uv, vv;
    public double slopeU, slopeV, slopeUU, slopeUV, slopeVV;
    public double chi2;
}
