package org.gemtrack.stats;

/** A linear map of a layer's plane, or a covariance in it. The first letter of an element is its row. */
public record Matrix2(double uu, double uv, double vu, double vv) {
    public static final Matrix2 IDENTITY = diagonal(1, 1);

    public static Matrix2 diagonal(double u, double v) {
        return new Matrix2(u, 0, 0, v);
    }

    public double at(int row, int column) {
        return row == 0 ? (column == 0 ? uu : uv) : (column == 0 ? vu : vv);
    }

    public Vector2 times(Vector2 p) {
        return new Vector2(uu * p.u() + uv * p.v(), vu * p.u() + vv * p.v());
    }

    public Matrix2 times(Matrix2 m) {
        return new Matrix2(uu * m.uu + uv * m.vu, uu * m.uv + uv * m.vv, vu * m.uu + vv * m.vu, vu * m.uv + vv * m.vv);
    }

    public Matrix2 plus(Matrix2 m) {
        return new Matrix2(uu + m.uu, uv + m.uv, vu + m.vu, vv + m.vv);
    }

    public Matrix2 minus(Matrix2 m) {
        return new Matrix2(uu - m.uu, uv - m.uv, vu - m.vu, vv - m.vv);
    }

    public Matrix2 transposed() {
        return new Matrix2(uu, vu, uv, vv);
    }

    public static Matrix2 turn(double angle) {
        return new Matrix2(Math.cos(angle), -Math.sin(angle), Math.sin(angle), Math.cos(angle));
    }

    /** Returns the angle of the turn that is nearest to this map. */
    public double angle() {
        return Math.atan2(vu - uv, uu + vv);
    }

    public double determinant() {
        return uu * vv - uv * vu;
    }

    public Matrix2 inverse() {
        double factor = 1 / determinant();
        return new Matrix2(vv * factor, -uv * factor, -vu * factor, uu * factor);
    }

    /** Returns a covariance after this map. */
    public Matrix2 carry(Matrix2 covariance) {
        return times(covariance).times(transposed());
    }

    /** Returns the standard deviations of a covariance. */
    public Vector2 widths() {
        return new Vector2(Math.sqrt(uu), Math.sqrt(vv));
    }

    /** Returns the quadratic form of a vector. */
    public double form(double u, double v) {
        return uu * u * u + (uv + vu) * u * v + vv * v * v;
    }
}
