package org.gemtrack.detector;

/** A linear map of a layer's plane, or a covariance in it. The first letter of an element is its row. */
public record Linear(double uu, double uv, double vu, double vv) {
    public static final Linear IDENTITY = diagonal(1, 1);

    public static Linear diagonal(double u, double v) {
        return new Linear(u, 0, 0, v);
    }

    public double at(int row, int column) {
        return row == 0 ? (column == 0 ? uu : uv) : (column == 0 ? vu : vv);
    }

    public Pair times(Pair p) {
        return new Pair(uu * p.u() + uv * p.v(), vu * p.u() + vv * p.v());
    }

    public Linear times(Linear m) {
        return new Linear(uu * m.uu + uv * m.vu, uu * m.uv + uv * m.vv, vu * m.uu + vv * m.vu, vu * m.uv + vv * m.vv);
    }

    public Linear plus(Linear m) {
        return new Linear(uu + m.uu, uv + m.uv, vu + m.vu, vv + m.vv);
    }

    public Linear minus(Linear m) {
        return new Linear(uu - m.uu, uv - m.uv, vu - m.vu, vv - m.vv);
    }

    public Linear transposed() {
        return new Linear(uu, vu, uv, vv);
    }

    public static Linear turn(double angle) {
        return new Linear(Math.cos(angle), -Math.sin(angle), Math.sin(angle), Math.cos(angle));
    }

    /** Returns the angle of the turn that is nearest to this map. */
    public double angle() {
        return Math.atan2(vu - uv, uu + vv);
    }

    public double determinant() {
        return uu * vv - uv * vu;
    }

    public Linear inverse() {
        double factor = 1 / determinant();
        return new Linear(vv * factor, -uv * factor, -vu * factor, uu * factor);
    }

    /** Returns a covariance after this map. */
    public Linear carry(Linear covariance) {
        return times(covariance).times(transposed());
    }

    /** Returns the standard deviations of a covariance. */
    public Pair widths() {
        return new Pair(Math.sqrt(uu), Math.sqrt(vv));
    }

    /** Returns the quadratic form of a vector. */
    public double form(double u, double v) {
        return uu * u * u + (uv + vu) * u * v + vv * v * v;
    }
}
