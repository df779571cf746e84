package org.gemtrack.detector;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.stats.Vector2;

/**
 * All that is known of a layer.
 *
 * @param resolution the error of a cluster, along the sensor's own axes
 * @param scattering the width of a track's kink in it, in radians, on each axis and at normal incidence
 */
public record Sensor(
        int layer,
        Role role,
        Face face,
        ChannelMask mask,
        Frame frame,
        Vector2 resolution,
        double scattering,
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
        resolution = face.hasStrips() ? new Vector2(resolution.u(), resolution.u()) : resolution;
    }

    /** Tells whether a residual along one of the aligned frame's axes across it means anything. */
    public boolean measures(int axis) {
        return !face.hasStrips() || Math.abs(axis == 0 ? frame.ux() : frame.vx()) > ASKEW;
    }
    /** Returns the depth of its middle, where the input has it. */
    public double depth() {
        return face.middleDepth();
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

    public boolean tracks() {
        return role == Role.TRACKING;
    }

    /** Tells whether a hit with this id and place is used. */
    public boolean uses(long pad, double x, double y) {
        return role != Role.LEFT_OUT && (mask.isEmpty() || !mask.hides(pad, x, y, face.pitch()));
    }

    public boolean isFlatOrUnused() {
        return face.flat() || role == Role.LEFT_OUT;
    }

    public Sensor as(Role other) {
        return new Sensor(layer, other, face, mask, frame, resolution, scattering, response);
    }

    public Sensor at(Frame other) {
        return new Sensor(layer, role, face, mask, other, resolution, scattering, response);
    }

    public Sensor masking(ChannelMask other) {
        return new Sensor(layer, role, face, other, frame, resolution, scattering, response);
    }

    public Sensor with(Response other) {
        return new Sensor(layer, role, face, mask, frame, resolution, scattering, other);
    }

    public Sensor withErrors(Vector2 otherResolution, double otherScattering) {
        return new Sensor(layer, role, face, mask, frame, otherResolution, otherScattering, response);
    }

    /** Returns the size of a pixel, or else of the pad that the resolution amounts to. A 2D view has any size in v. */
    public Vector2 cell() {
        Vector2 pitch = face.pitch();
        return face.hasPitch()
                ? new Vector2(pitch.u(), pitch.v() > 0 ? pitch.v() : 1)
                : resolution.times(Math.sqrt(12));
    }

    /** Returns the unit normal, in the order u, v and w. */
    public double[] normal() {
        double u = frame.vx() * frame.wy() - frame.wx() * frame.vy(),
                v = frame.wx() * frame.uy() - frame.ux() * frame.wy();
        double w = frame.ux() * frame.vy() - frame.vx() * frame.uy(),
                length = Math.copySign(Math.sqrt(u * u + v * v + w * w), w);
        return new double[] {u / length, v / length, w / length};
    }

    /** Returns the errors along the aligned frame's axes that some along the sensor's own amount to. */
    public Vector2 aligned(Vector2 errors) {
        return new Vector2(
                Math.hypot(frame.ux() * errors.u(), frame.uy() * errors.v()),
                Math.hypot(frame.vx() * errors.u(), frame.vy() * errors.v()));
    }
}
