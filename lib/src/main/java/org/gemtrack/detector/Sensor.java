package org.gemtrack.detector;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;

/**
 * All that is known of a layer, or of one side of its strips.
 *
 * @param plane where it is. That follows from its placement, except while it is placed only roughly
 * @param resolution the error of a cluster, along the sensor's own axes
 * @param scattering the width of a track's kink in it, in radians, on each axis and at normal incidence
 * @param efficiency the share of the particles through it that leave a cluster, as the search assumes it
 */
public record Sensor(
        SensorId id,
        Role role,
        Face face,
        ChannelMask mask,
        Placement placement,
        Plane plane,
        Vector2 resolution,
        double scattering,
        double efficiency,
        Electronics electronics,
        Response response)
        implements Serializable {
    /** Strips that are turned by more than this, in radians, measure a part of both axes. */
    private static final double ASKEW = 0.1;

    /** What a layer's hits do. Every layer scatters. */
    public enum Role {
        /** They make tracks. */
        TRACKING,
        /** They are matched to tracks that were found and fitted without them. */
        UNDER_TEST,
        /** They are not used. */
        LEFT_OUT
    }

    /** Strips get their one resolution on both axes, so that it has a sane size in any direction. */
    public Sensor {
        resolution = id.isSide() ? new Vector2(resolution.u(), resolution.u()) : resolution;
    }

    /** Tells whether a residual along one of the aligned frame's axes across it means anything. */
    public boolean measures(int axis) {
        return !id.isSide() || Math.abs(direction(0).at(axis)) > ASKEW;
    }

    /** Returns the direction across the stack of one of its own axes. */
    public Vector2 direction(int axis) {
        return axis == 0 ? new Vector2(plane.ux(), plane.vx()) : new Vector2(plane.uy(), plane.vy());
    }

    /** Returns the depth of its middle, where the input has it. */
    public double depth() {
        return face.middleDepth();
    }

    public Outline outline() {
        return face.outline();
    }

    public Vector2 pitch() {
        return face.pitch();
    }

    public boolean hasPitch() {
        return face.hasPitch();
    }

    public List<Channel> hot() {
        return mask.hot();
    }

    /** Tells whether it has one channel, so that its hits say only that it fired. */
    public boolean isOnePad() {
        return outline().size().length() <= 1.5 * pitch().length();
    }

    public boolean tracks() {
        return role == Role.TRACKING;
    }

    public boolean isUsed() {
        return role != Role.LEFT_OUT;
    }

    /** Tells whether a hit with this id and place is used. */
    public boolean uses(long pad, double x, double y) {
        return isUsed() && (mask.isEmpty() || !mask.hides(pad, x, y, face.pitch()));
    }

    public Sensor as(Role other) {
        return new Sensor(
                id, other, face, mask, placement, plane, resolution, scattering, efficiency, electronics, response);
    }

    public Sensor at(Placement other) {
        return at(other, other.plane(face));
    }

    /** Returns it on a plane that its placement gives only roughly. */
    public Sensor at(Placement rough, Plane other) {
        return new Sensor(
                id, role, face, mask, rough, other, resolution, scattering, efficiency, electronics, response);
    }

    public Sensor masking(ChannelMask other) {
        return new Sensor(
                id, role, face, other, placement, plane, resolution, scattering, efficiency, electronics, response);
    }

    public Sensor withErrors(Vector2 otherResolution, double otherScattering) {
        return new Sensor(
                id,
                role,
                face,
                mask,
                placement,
                plane,
                otherResolution,
                otherScattering,
                efficiency,
                electronics,
                response);
    }

    public Sensor withEfficiency(double other) {
        return new Sensor(id, role, face, mask, placement, plane, resolution, scattering, other, electronics, response);
    }

    public Sensor with(Electronics other) {
        return new Sensor(id, role, face, mask, placement, plane, resolution, scattering, efficiency, other, response);
    }

    public Sensor with(Response other) {
        return new Sensor(
                id, role, face, mask, placement, plane, resolution, scattering, efficiency, electronics, other);
    }

    /** Returns the size of a pixel, or else of the pad that the resolution amounts to. A 2D view has any size in v. */
    public Vector2 cell() {
        Vector2 pitch = face.pitch();
        return face.hasPitch()
                ? new Vector2(pitch.u(), pitch.v() > 0 ? pitch.v() : 1)
                : resolution.times(Math.sqrt(12));
    }

    /** Returns the errors along the aligned frame's axes that some along the sensor's own amount to. */
    public Vector2 aligned(Vector2 errors) {
        return new Vector2(
                Math.hypot(plane.ux() * errors.u(), plane.uy() * errors.v()),
                Math.hypot(plane.vx() * errors.u(), plane.vy() * errors.v()));
    }
}
