package org.gemtrack.sim.beamline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Response;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Vector2;

/** Builds the stack of a simulated beam test, in mm. Each plane is misplaced by about half a millimetre and 10 mrad. */
final class Planes {
    /** About three particles an event, in a spot that stays within the planes. */
    static final Beam BEAM = new Beam(3, new Vector2(2.5, 1.8), Vector2.ZERO, 5e-4);

    static final double EFFICIENCY = 0.99;

    private static final Vector2 CORNER = new Vector2(10, 6), BLUR = new Vector2(1e-4, 1e-4);

    private final RandomGenerator random;
    private final List<Sensor> sensors = new ArrayList<>();

    Planes(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Adds thin planes of 20 µm pixels, which take the next numbers. */
    Planes thin(double... depths) {
        Arrays.stream(depths).forEach(depth -> add(depth, new Vector2(0.02, 0.02), 1e-4));
        return this;
    }

    Planes add(double depth, Vector2 pitch, double scattering) {
        return add(depth, pitch, scattering, 0);
    }

    Planes add(double depth, Vector2 pitch, double scattering, double turn) {
        var face = new Face(depth, Vector2.ZERO, pitch, CORNER.times(-1), CORNER);
        var shift = new Vector2(random.nextGaussian(0, 0.4), random.nextGaussian(0, 0.4));
        Frame frame = new Placement(
                        Vector2.ZERO, Mounting.NOMINAL, random.nextGaussian(turn, 0.01), Vector2.ZERO, shift, 0)
                .frame(face);
        sensors.add(new Sensor(
                sensors.size(), Sensor.Role.TRACKING, face, ChannelMask.NONE, frame, BLUR, scattering, Response.PLAIN));
        return this;
    }

    Detector detector() {
        return new Detector(Description.blank(Axes.of(0, 0, 1)), sensors);
    }

    /** Returns what fires a stack, with a little noise. */
    static Rig rig(Detector truth, Map<Integer, FrontEnd> frontEnds, double inTime) {
        return new Rig(truth, BEAM, EFFICIENCY, 0.007, 0.2, 0.1, frontEnds, inTime);
    }
}
