package org.gemtrack.shape;

import static org.gemtrack.shape.FieldAxes.U;
import static org.gemtrack.shape.FieldAxes.V;
import static org.gemtrack.shape.FieldAxes.W;

import java.util.Arrays;

/** A circle across the field, and a line of height along the field against the angle turned. */
final class HelixModel implements Curve, Refinement.Linearisable {
    private static final int RADIUS = 2, HEIGHT = 3, RISE = 4, PARAMETERS = 5;
    private static final double TURN = 2 * Math.PI;

    private final Points points;
    private final FieldAxes axes;

    /** The centre's u and v, then the others. */
    private final double[] fitted = new double[PARAMETERS];

    private final RoundFit round = new RoundFit(2, fitted);
    private final Winding winding;
    private final Refinement refinement = new Refinement(PARAMETERS);
    private final double heightResolution;

    // The hit last located: its outward direction, distance from the axis, unwrapped angle, and height above the helix.
    private double outU, outV, distance, angle, above;

    HelixModel(Points points, FieldAxes axes) {
        this.points = points;
        this.axes = axes;
        heightResolution = Math.sqrt(axes.variance(0, 0, 1));
        winding = new Winding(heightResolution);
    }

    @Override
    public int parameters() {
        return PARAMETERS;
    }

    @Override
    public int codimension() {
        return 2;
    }

    @Override
    public boolean fit(int[] hits, double[] weights, int count) {
        round.reserve(count);
        winding.reserve(count);
        for (int k = 0; k < count; k++) {
            round.points[U][k] = axes.coordinate(U, hits[k]);
            round.points[V][k] = axes.coordinate(V, hits[k]);
            winding.heights[k] = axes.coordinate(W, hits[k]);
        }
        if (!round.fit(weights, count)) {
            return false;
        }
        for (int k = 0; k < count; k++) {
            winding.angles[k] = round.angle(round.points[U][k] - fitted[U], round.points[V][k] - fitted[V]);
        }
        winding.fit(weights, count, fitted[RADIUS]);
        fitted[HEIGHT] = winding.height;
        fitted[RISE] = winding.rise;
        return Double.isFinite(winding.height);
    }

    /** Finds a hit's nearest turn, within a turn of the hits that were fitted. */
    private void locate(int hit) {
        double u = axes.coordinate(U, hit) - fitted[U], v = axes.coordinate(V, hit) - fitted[V];
        double up = axes.coordinate(W, hit) - fitted[HEIGHT], middle = (winding.first + winding.last) / 2;
        distance = Math.sqrt(u * u + v * v) + Double.MIN_NORMAL;
        outU = u / distance;
        outV = v / distance;
        angle = round.angle(u, v);
        boolean flat = TURN * Math.abs(fitted[RISE]) < Winding.LEAST_PITCH * heightResolution;
        double near = flat
                ? middle
                : Math.max(winding.first - TURN / 2, Math.min(winding.last + TURN / 2, up / fitted[RISE]));
        angle += TURN * Math.rint((near - angle) * (1 / TURN));
        above = up - fitted[RISE] * angle;
    }

    private double arcPerRadian() {
        return Math.sqrt(fitted[RADIUS] * fitted[RADIUS] + fitted[RISE] * fitted[RISE]);
    }

    private double outwardVariance() {
        return outU == 0 && outV == 0 ? 1 : axes.variance(outU, outV, 0);
    }

    /** Returns the variance of the located hit's height above the helix, to which an error around the axis adds. */
    private double heightVariance() {
        double slope = fitted[RISE] / fitted[RADIUS];
        return axes.variance(slope * outV, -slope * outU, 1);
    }

    @Override
    public double distanceSquared(int hit) {
        locate(hit);
        double outside = distance - fitted[RADIUS];
        return outside * outside / outwardVariance() + above * above / heightVariance();
    }

    @Override
    public double position(int hit) {
        locate(hit);
        double arc = arcPerRadian();
        return angle * arc + above * fitted[RISE] / arc;
    }

    @Override
    public void addTo(Refinement refinement, int hit) {
        locate(hit);
        refinement.add(distance - fitted[RADIUS], outwardVariance(), -outU, -outV, -1, 0, 0);
        double slope = fitted[RISE] / fitted[RADIUS];
        refinement.add(above, heightVariance(), -slope * outV, slope * outU, 0, -1, -angle);
    }

    @Override
    public Geometry measure(int[] hits, int count) {
        refinement.minimise(fitted, this, hits, count);
        double first = Double.MAX_VALUE, last = -Double.MAX_VALUE, unit = points.resolution(0);
        for (int k = 0; k < count; k++) {
            double turned = position(hits[k]) / arcPerRadian();
            first = Math.min(first, turned);
            last = Math.max(last, turned);
        }
        double middle = (first + last) / 2, sense = Vectors.isForward(tangent(middle, 1)) ? 1 : -1;
        double from = sense > 0 ? first : last, to = sense > 0 ? last : first;
        Geometry helix = Geometry.along(at(middle), tangent(middle, sense), at(from), at(to))
                .curved(unit * arcPerRadian() * (last - first), tangent(from, sense), tangent(to, sense));
        double[] centre = axes.toInput(unit, fitted[U], fitted[V], fitted[HEIGHT] + fitted[RISE] * middle);
        var ofCentre = new double[9];
        Arrays.fill(ofCentre, Double.POSITIVE_INFINITY);
        if (refinement.isDetermined()) {
            helix = withCovariance(helix, middle);
            double[][] across = {axes.toInput(unit, 1, 0, 0), axes.toInput(unit, 0, 1, 0)};
            ofCentre = refinement.covariance(across, new double[] {1, 0, 0, 0, 0}, new double[] {0, 1, 0, 0, 0});
        }
        for (int a = 0; a < 3; a++) {
            helix = helix.with(Vectors.CENTRE.get(a), centre[a], Math.sqrt(ofCentre[4 * a]));
        }
        return helix.with("radius", unit * fitted[RADIUS], unit * refinement.error(RADIUS))
                .with("pitch", unit * TURN * Math.abs(fitted[RISE]), unit * TURN * refinement.error(RISE))
                .with("turns", (last - first) / TURN, Double.POSITIVE_INFINITY)
                .with("sense", fitted[RISE] < 0 ? -1 : 1, 0);
    }

    /** The point and the direction can each err outwards, and along the binormal. */
    private Geometry withCovariance(Geometry helix, double turned) {
        double cos = Math.cos(turned + round.middle()), sin = Math.sin(turned + round.middle());
        double flat = fitted[RADIUS] / arcPerRadian(), steep = fitted[RISE] / arcPerRadian();
        double[][] across = {axes.toInput(1, cos, sin, 0), axes.toInput(1, steep * sin, -steep * cos, flat)};
        double[][] ofShifts = {{cos, sin, 1, 0, 0}, {steep * sin, -steep * cos, 0, flat, flat * turned}};
        double[][] ofTilts = {{-sin, cos, 0, 0, 0}, {0, 0, -steep, 0, flat}};
        double[] ofPoint = refinement.covariance(across, ofShifts),
                ofDirection = refinement.covariance(across, ofTilts);
        Vectors.scale(ofPoint, Math.pow(points.resolution(0), 2));
        Vectors.scale(ofDirection, Math.pow(arcPerRadian(), -2));
        return helix.withCovariance(ofPoint, ofDirection);
    }

    private double[] tangent(double turned, double sense) {
        double azimuth = turned + round.middle(), radius = fitted[RADIUS];
        return axes.toInput(
                sense / arcPerRadian(), -radius * Math.sin(azimuth), radius * Math.cos(azimuth), fitted[RISE]);
    }

    private double[] at(double turned) {
        double azimuth = turned + round.middle();
        return axes.toInput(
                points.resolution(0),
                fitted[U] + fitted[RADIUS] * Math.cos(azimuth),
                fitted[V] + fitted[RADIUS] * Math.sin(azimuth),
                fitted[HEIGHT] + fitted[RISE] * turned);
    }
}
