package org.gemtrack.shape;

/**
 * The hits as a {@link Model} sees them: each axis divided by its resolution, so that errors are the same in every
 * direction. This is a view of a workspace, whose content changes from event to event.
 */
public final class Points {
    private final double[][] scaled;
    private final double[] resolution;

    /** Wraps coordinates that are already divided by their axis's resolution, without copying them. */
    public Points(double[][] scaled, double[] resolution) {
        this.scaled = scaled;
        this.resolution = resolution;
    }

    public int dimension() {
        return scaled.length;
    }

    /** Returns a coordinate in units of its axis's resolution. */
    public double scaled(int axis, int hit) {
        return scaled[axis][hit];
    }

    /** Returns a coordinate in the input's unit. */
    public double at(int axis, int hit) {
        return scaled[axis][hit] * resolution[axis];
    }

    public double resolution(int axis) {
        return resolution[axis];
    }

    /** Returns an axis's scaled coordinates themselves, for hot loops. */
    double[] axis(int axis) {
        return scaled[axis];
    }
}
