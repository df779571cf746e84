package org.gemtrack.detector;

import java.io.Serializable;

/**
 * A layer's sensitive surface, in the input's own coordinates.
 *
 * @param depth its place along the normal, where u and v are zero
 * @param slopes how that changes with u and v, for an input that already has the layer tilted
 * @param pitch the size of a pixel; zero if hits lie on no lattice, and so are not clustered
 * @param low the corner with the least coordinates
 * @param high the opposite corner
 */
public record Face(double depth, Pair slopes, Pair pitch, Pair low, Pair high) implements Serializable {
    /** Pitches that differ by less than this share are one. */
    private static final double SAME = 0.01;

    public double depth(double u, double v) {
        return depth + slopes.u() * u + slopes.v() * v;
    }

    public Pair middle() {
        return low.plus(high).times(0.5);
    }

    public double middleDepth() {
        return depth(middle().u(), middle().v());
    }

    public Pair size() {
        return high.minus(low);
    }

    public boolean hasPitch() {
        return pitch.u() > 0;
    }

    /** Tells whether two layers have the same pixels, and so are probably the same kind of sensor. */
    public boolean isLike(Face other) {
        return Math.abs(pitch.u() - other.pitch.u()) <= SAME * pitch.u()
                && Math.abs(pitch.v() - other.pitch.v()) <= SAME * pitch.v();
    }
}
