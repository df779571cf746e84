package org.gemtrack.sim.beamline;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.stats.Vector2;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.RotationConvention;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * A simulated layer where it really is. It is moved with plain vectors and rotations, so that the truth shares no mistake
 * with the reconstruction that it tests.
 *
 * @param layer {@link #PASSIVE} for one that gives no hits, and scatters only the particles that meet it
 * @param depth the z that its hits are given
 * @param half the half of its size
 * @param pitch zero for hits that lie on no lattice
 * @param blur smears a crossing before any pixel sees it
 * @param scattering the width of the kink that it gives the fastest particle, at normal incidence
 * @param hot the places of its hot pixels
 */
public record TruePlane(
        int layer,
        double depth,
        Vector2 half,
        Vector2 pitch,
        double blur,
        double scattering,
        List<Vector2> hot,
        Vector3D middle,
        Vector3D alongX,
        Vector3D alongY)
        implements Serializable {
    public static final int PASSIVE = Integer.MIN_VALUE;

    /** Returns one that is just where its hits say. */
    public static TruePlane nominal(
            int layer, double depth, Vector2 half, Vector2 pitch, double blur, double scattering) {
        return new TruePlane(
                layer,
                depth,
                half,
                pitch,
                blur,
                scattering,
                List.of(),
                new Vector3D(0, 0, depth),
                Vector3D.PLUS_I,
                Vector3D.PLUS_J);
    }

    public TruePlane withHot(List<Vector2> places) {
        return new TruePlane(layer, depth, half, pitch, blur, scattering, places, middle, alongX, alongY);
    }

    public TruePlane mirrored() {
        return at(middle, alongX.negate(), alongY);
    }

    /** Turns it about its middle, by the right-hand rule. */
    public TruePlane turned(Vector3D axis, double angle) {
        var rotation = new Rotation(axis, angle, RotationConvention.VECTOR_OPERATOR);
        return at(middle, rotation.applyTo(alongX), rotation.applyTo(alongY));
    }

    public TruePlane shifted(Vector2 across, double rise) {
        return at(middle.add(new Vector3D(across.u(), across.v(), rise)), alongX, alongY);
    }

    private TruePlane at(Vector3D otherMiddle, Vector3D otherX, Vector3D otherY) {
        return new TruePlane(layer, depth, half, pitch, blur, scattering, hot, otherMiddle, otherX, otherY);
    }

    /** Returns the angle of its x axis, from x towards y. */
    public double turn() {
        return Math.atan2(alongX.getY(), alongX.getX());
    }

    boolean contains(double x, double y) {
        return Math.abs(x) <= half.u() && Math.abs(y) <= half.v();
    }
}
