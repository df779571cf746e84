package org.gemtrack.shape;

import static org.gemtrack.shape.FieldAxes.U;
import static org.gemtrack.shape.FieldAxes.V;
import static org.gemtrack.shape.FieldAxes.W;

import java.util.Arrays;

/** A circle across the field, and a line of height along the field against the angle turned. */
final class HelixModel implements Curve, Refinement.Residuals {
    private static final int RADIUS = 2, HEIGHT = 3, RISE = 4, PARAMETERS = 5;
    private static final double TURN = 2 * Math.PI;

    private final Points points;
    private final FieldAxes frame;

    /** The centre's u and v, then the others. */
    private final double[] fitted = new double[PARAMETERS];

    private final RoundFit round = new RoundFit(2, fitted);
    private final Winding winding;
    private final Refinement refinement = new Refinement(PARAMETERS);
    private final double heightResolution;

    /** The direction of angle zero. */
    private double markU, markV;

    // The hit last located: its outward direction, distance from the axis, unwrapped angle, and height above the helix.
    private double outU, outV, distance, angle, above;

    HelixModel(Points points, FieldAxes frame) {
        this.points = points;
        this.frame = frame;
        heightResolution = Math.sqrt(frame.variance(0, 0, 1));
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
            round.points[U][k] = frame.coordinate(U, hits[k]);
            round.points[V][k] = frame.coordinate(V, hits[k]);
            winding.heights[k] = frame.coordinate(W, hits[k]);
        }
        if (!round.taubin(weights, count)) {
            return false;
        }
        markU = round.mean(U) - fitted[U];
        markV = round.mean(V) - fitted[V];
        markU = markU == 0 && markV == 0 ? 1 : markU;
        for (int k = 0; k < count; k++) {
            winding.angles[k] = fromMark(round.points[U][k] - fitted[U], round.points[V][k] - fitted[V]);
        }
        winding.fit(weights, count, fitted[RADIUS]);
        fitted[HEIGHT] = winding.height;
        fitted[RISE] = winding.rise;
        return Double.isFinite(winding.height);
    }

    private double fromMark(double u, double v) {
        return Vectors.angle(markU * v - markV * u, markU * u + markV * v);
    }

    /** Finds a hit's nearest turn, within a turn of the hits that were fitted. */
    private void locate(int hit) {
        double u = frame.coordinate(U, hit) - fitted[U], v = frame.coordinate(V, hit) - fitted[V];
        double up = frame.coordinate(W, hit) - fitted[HEIGHT], middle = (winding.first + winding.last) / 2;
        distance = Math.sqrt(u * u + v * v) + Double.MIN_NORMAL;
        outU = u / distance;
        outV = v / distance;
        angle = fromMark(u, v);
        boolean flat = TURN * Math.abs(fitted[RISE]) < Winding.LEAST_PITCH * heightResolution;
        double near = flat
                ? middle
                : Math.max(winding.first - TURN / 2, Math.min(winding.last + TURN / 2, up / fitted[RISE]));
        angle += TURN * Math.rint((near - angle) * (1 / TURN));
        above = up - fitted[RISE] * angle;
    }

    /** Returns the length of a radian. */
    private double speed() {
        return Math.sqrt(fitted[RADIUS] * fitted[RADIUS] + fitted[RISE] * fitted[RISE]);
    }

    private double outwardVariance() {
        return outU == 0 && outV == 0 ? 1 : frame.variance(outU, outV, 0);
    }

    /** Returns the variance of the located hit's height above the helix, to which an error around the axis adds. */
    private double heightVariance() {
        double slope = fitted[RISE] / fitted[RADIUS];
        return frame.variance(slope * outV, -slope * outU, 1);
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
        double speed = speed();
        return angle * speed + above * fitted[RISE] / speed;
    }

    @Override
    public void addTo(Refinement refinement, int hit) {
        locate(hit);
        set(refinement.gradient, -outU, -outV, -1, 0, 0);
        refinement.add(distance - fitted[RADIUS], outwardVariance());
        double slope = fitted[RISE] / fitted[RADIUS];
        set(refinement.gradient, -slope * outV, slope * outU, 0, -1, -angle);
        refinement.add(above, heightVariance());
    }

    private static void set(double[] gradient, double u, double v, double radius, double height, double rise) {
        gradient[U] = u;
        gradient[V] = v;
        gradient[RADIUS] = radius;
        gradient[HEIGHT] = height;
        gradient[RISE] = rise;
    }

    @Override
    public Geometry measure(int[] hits, int count) {
        refinement.minimise(fitted, this, hits, count);
        double first = Double.MAX_VALUE, last = -Double.MAX_VALUE, unit = points.resolution(0);
        for (int k = 0; k < count; k++) {
            double turned = position(hits[k]) / speed();
            first = Math.min(first, turned);
            last = Math.max(last, turned);
        }
        double middle = (first + last) / 2, azimuth = middle + Vectors.angle(markV, markU);
        double cos = Math.cos(azimuth), sin = Math.sin(azimuth);
        double sense = Vectors.isForward(tangent(middle, 1)) ? 1 : -1,
                from = sense > 0 ? first : last,
                to = sense > 0 ? last : first;
        Geometry helix = Geometry.along(at(middle), tangent(middle, sense), at(from), at(to))
                .curved(unit * speed() * (last - first), tangent(from, sense), tangent(to, sense));
        double[] centre = frame.toInput(unit, fitted[U], fitted[V], fitted[HEIGHT] + fitted[RISE] * middle);
        var ofCentre = new double[9];
        Arrays.fill(ofCentre, Double.POSITIVE_INFINITY);
        if (refinement.isDetermined()) {
            helix = withCovariance(helix, middle, cos, sin);
            ofCentre = covariance(
                    frame.toInput(unit, 1, 0, 0),
                    new double[] {1, 0, 0, 0, 0},
                    frame.toInput(unit, 0, 1, 0),
                    new double[] {0, 1, 0, 0, 0});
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
    private Geometry withCovariance(Geometry helix, double turned, double cos, double sin) {
        double unit = points.resolution(0),
                speed = speed(),
                flat = fitted[RADIUS] / speed,
                steep = fitted[RISE] / speed;
        double[] outward = frame.toInput(1, cos, sin, 0), binormal = frame.toInput(1, steep * sin, -steep * cos, flat);
        double[] ofPoint = covariance(outward, new double[] {cos, sin, 1, 0, 0}, binormal, new double[] {
            steep * sin, -steep * cos, 0, flat, flat * turned
        });
        double[] ofDirection =
                covariance(outward, new double[] {-sin, cos, 0, 0, 0}, binormal, new double[] {0, 0, -steep, 0, flat});
        Vectors.scale(ofPoint, unit * unit);
        Vectors.scale(ofDirection, 1 / (speed * speed));
        return helix.withCovariance(ofPoint, ofDirection);
    }

    /** Returns the covariance of a vector that moves along two others, by amounts with these gradients. */
    private double[] covariance(double[] one, double[] ofOne, double[] other, double[] ofOther) {
        var gradients = new double[3][PARAMETERS];
        for (int a = 0; a < 3; a++) {
            for (int p = 0; p < PARAMETERS; p++) {
                gradients[a][p] = one[a] * ofOne[p] + other[a] * ofOther[p];
            }
        }
        return refinement.covariance(gradients);
    }

    private double[] tangent(double turned, double sense) {
        double azimuth = turned + Vectors.angle(markV, markU), radius = fitted[RADIUS];
        return frame.toInput(sense / speed(), -radius * Math.sin(azimuth), radius * Math.cos(azimuth), fitted[RISE]);
    }

    private double[] at(double turned) {
        double azimuth = turned + Vectors.angle(markV, markU);
        return frame.toInput(
                points.resolution(0),
                fitted[U] + fitted[RADIUS] * Math.cos(azimuth),
                fitted[V] + fitted[RADIUS] * Math.sin(azimuth),
                fitted[HEIGHT] + fitted[RISE] * turned);
    }
}
