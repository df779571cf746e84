package org.gemtrack.detector;

import java.io.Serializable;

/**
 * All that is known of a layer.
 *
 * @param resolution the error of a cluster, along the sensor's own axes
 * @param scattering the width of a track's kink in it, in radians, on each axis and at normal incidence
 */
public record Sensor(int layer, Role role, Face face, HotChannels hot, Frame frame, Pair resolution, double scattering)
        implements Serializable {
    /** What a layer's hits do. Every layer scatters. */
    public enum Role {
        /** They make tracks. */
        TRACKING,
        /** They are matched to tracks that were found and fitted without them. */
        UNDER_TEST,
        /** They are not used. */
        LEFT_OUT
    }

    public boolean tracks() {
        return role == Role.TRACKING;
    }

    public Sensor as(Role other) {
        return new Sensor(layer, other, face, hot, frame, resolution, scattering);
    }

    public Sensor at(Frame other) {
        return new Sensor(layer, role, face, hot, other, resolution, scattering);
    }

    public Sensor masking(HotChannels other) {
        return new Sensor(layer, role, face, other, frame, resolution, scattering);
    }

    public Sensor withErrors(Pair otherResolution, double otherScattering) {
        return new Sensor(layer, role, face, hot, frame, otherResolution, otherScattering);
    }

    /** Returns the size of a pixel, or else of the pad that the resolution amounts to. A 2D view has any size in v. */
    public Pair cell() {
        Pair pitch = face.pitch();
        return face.hasPitch() ? new Pair(pitch.u(), pitch.v() > 0 ? pitch.v() : 1) : resolution.times(Math.sqrt(12));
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
    public Pair aligned(Pair errors) {
        return new Pair(
                Math.hypot(frame.ux() * errors.u(), frame.uy() * errors.v()),
                Math.hypot(frame.vx() * errors.u(), frame.vy() * errors.v()));
    }
}
