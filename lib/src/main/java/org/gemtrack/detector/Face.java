package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Histogram;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;

/**
 * A layer's sensitive surface, in the input's own coordinates.
 *
 * @param depth its place along the normal, where u and v are zero
 * @param slopes how that changes with u and v, for an input that already has the layer tilted
 * @param pitch the size of a pixel; zero if hits lie on no lattice, and so are not clustered
 * @param flat whether the layer's hits lie in this plane. Those of a barrel, for one, do not
 * @param strips the axis that it measures if it has strips, which is then its own first one; otherwise -1
 * @param nominal how a geometry has it turned and shifted, before any alignment */
public record Face(
        double depth,
        Vector2 slopes,
        Vector2 pitch,
        Stagger stagger,
        Outline outline,
        boolean flat,
        int strips,
        Plane nominal)
        implements Serializable {
    /** Pitches that differ by less than this share are one. */
    private static final double SAME = 0.01;

    public Face(double depth, Vector2 slopes, Vector2 pitch, Outline outline) {
        this(depth, slopes, pitch, Stagger.NONE, outline, true, SensorId.WHOLE, Plane.IDENTITY);
    }

    public Face notFlat() {
        return new Face(depth, Vector2.ZERO, pitch, stagger, outline, false, strips, nominal);
    }

    public Face with(Stagger other) {
        return new Face(depth, slopes, pitch, other, outline, flat, strips, nominal);
    }

    /** Returns it as the face of some sensor. Strips have no pitch or extent along themselves. */
    Face of(SensorId sensor, Plane at) {
        if (!sensor.isSide()) {
            return new Face(depth, slopes, pitch, stagger, outline, flat, strips, at);
        }
        var across = new Outline(
                new Vector2(outline.low().u(), 0), new Vector2(outline.high().u(), 0));
        return new Face(depth, slopes, new Vector2(pitch.u(), 0), Stagger.NONE, across, flat, sensor.axis(), at);
    }

    public boolean hasStrips() {
        return strips != SensorId.WHOLE;
    }

    /** Returns the map from its own axes to the input's, if it is mounted in some way. */
    Matrix2 mounted(Mounting mounting) {
        return strips == 1 ? new Matrix2(0, 1, 1, 0).times(mounting.matrix()) : mounting.matrix();
    }

    /** Returns the map from its own axes to the aligned ones, if it is mounted in some way and not turned. */
    public Matrix2 orientation(Mounting mounting) {
        return nominal.inPlane().times(mounted(mounting));
    }

    /** Returns the aligned axis that its strips nominally measure most of; -1 if it has none. */
    public int view() {
        return hasStrips() && Math.abs(nominal.vx()) > Math.abs(nominal.ux()) ? 1 - strips : strips;
    }

    /** Returns the second coordinate of the channels at a place. A strip is the same all along. */
    public double row(double v) {
        return hasStrips() ? 0 : v;
    }

    /** Returns how far a place is from the middle of its pixel along an axis, in pitches. */
    public double withinPixel(int axis, double u, double v) {
        Vector2 low = outline.low();
        double along = (axis == 0 ? u : v) - low.at(axis), across = (axis == 0 ? v : u) - low.at(1 - axis);
        if (stagger.shifts(axis)) {
            along -= stagger.offset((long) Math.floor(across / pitch.at(1 - axis)));
        }
        double pixels = along / pitch.at(axis);
        return pixels - Math.floor(pixels) - 0.5;
    }

    /** Returns the least distance along an axis between the middles of pixels, in any rows. */
    public double step(int axis) {
        return pitch.at(axis) / (stagger.shifts(axis) ? stagger.offsets().size() : 1);
    }

    /** Returns an empty histogram over the face, with at most so many bins along an axis. */
    public Histogram map(int most) {
        Vector2 low = outline.low(), high = outline.high();
        return new Histogram(
                Histogram.Bins.ofPixels(low.u(), high.u(), pitch.u(), most),
                Histogram.Bins.ofPixels(low.v(), high.v(), pitch.v(), most));
    }

    public double depth(double u, double v) {
        return depth + slopes.u() * u + slopes.v() * v;
    }

    public double middleDepth() {
        return depth(outline.middle().u(), outline.middle().v());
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
