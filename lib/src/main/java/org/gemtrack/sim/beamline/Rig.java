package org.gemtrack.sim.beamline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Vector2;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * Simulates the raw events of any layered detector in three dimensions, with z through the layers.
 *
 * @param truth where the layers really are. A resolution smears a crossing before any pixel sees it
 * @param cloud a pixel fires if it is within up to this distance of a crossing
 * @param hotRate the share of events in which a hot channel fires
 * @param noise the mean number of other false hits, in a layer and an event
 */
public record Rig(Detector truth, Beam beam, double efficiency, double cloud, double hotRate, double noise)
        implements Serializable {
    public static final int NOISE = -1;

    /** A hit in its sensor's own coordinates, and the index of the particle that made it. */
    public record Hit(int layer, double x, double y, double z, int particle) {}

    /** A particle's true crossing of each layer, in the aligned frame. */
    public record Particle(List<double[]> crossings) {}

    /** What happened in an event, and what was seen of it. */
    public record Shot(List<Particle> particles, List<Hit> hits) {}

    public Shot fire(RandomGenerator random) {
        var hits = new LinkedHashMap<List<Double>, Hit>();
        Consumer<Hit> record = hit -> hits.putIfAbsent(List.of((double) hit.layer, hit.x, hit.y), hit);
        var particles = new ArrayList<Particle>();
        for (int count = poisson(random, beam.particles()); particles.size() < count; ) {
            particles.add(cross(random, particles.size(), record));
        }
        for (Sensor sensor : truth.sensors()) {
            Face face = sensor.face();
            for (Channel hot : sensor.hot()) {
                if (random.nextDouble() < hotRate) {
                    light(sensor, hot.u(), hot.v(), 0, NOISE, record);
                }
            }
            for (int count = poisson(random, noise); count > 0; count--) {
                double x = random.nextDouble(face.low().u(), face.high().u());
                light(sensor, x, random.nextDouble(face.low().v(), face.high().v()), 0, NOISE, record);
            }
        }
        return new Shot(particles, List.copyOf(hits.values()));
    }

    /** Plain vectors and rotations, so that the truth shares no mistake with the fit that it tests. */
    private Particle cross(RandomGenerator random, int particle, Consumer<Hit> record) {
        double middle =
                (truth.sensor(0).depth() + truth.sensor(truth.size() - 1).depth()) / 2;
        var point = new Vector3D(
                random.nextGaussian(0, beam.spot().u()),
                random.nextGaussian(0, beam.spot().v()),
                middle);
        Vector3D direction = new Vector3D(
                        random.nextGaussian(beam.slopes().u(), beam.divergence()),
                        random.nextGaussian(beam.slopes().v(), beam.divergence()),
                        1)
                .normalize();
        var crossings = new ArrayList<double[]>();
        for (Sensor sensor : truth.sensors()) {
            Frame f = sensor.frame();
            Vector3D alongX = new Vector3D(f.ux(), f.vx(), f.wx()), alongY = new Vector3D(f.uy(), f.vy(), f.wy());
            Vector3D origin = new Vector3D(f.u0(), f.v0(), f.w0()), normal = alongX.crossProduct(alongY);
            point = point.add(origin.subtract(point).dotProduct(normal) / direction.dotProduct(normal), direction);
            crossings.add(point.toArray());
            if (random.nextDouble() < efficiency) {
                double x = random.nextGaussian(
                        point.subtract(origin).dotProduct(alongX),
                        sensor.resolution().u());
                double y = random.nextGaussian(
                        point.subtract(origin).dotProduct(alongY),
                        sensor.resolution().v());
                light(sensor, x, y, cloud * Math.sqrt(random.nextDouble()), particle, record);
            }
            // The width of a kink grows as the root of the path.
            double width = sensor.scattering() / Math.sqrt(direction.getZ());
            Vector3D first = Vector3D.PLUS_J.crossProduct(direction).normalize(),
                    second = direction.crossProduct(first);
            direction = new Vector3D(
                            1, direction, width * random.nextGaussian(), first, width * random.nextGaussian(), second)
                    .normalize();
        }
        return new Particle(crossings);
    }

    private static void light(Sensor sensor, double x, double y, double radius, int particle, Consumer<Hit> record) {
        Face face = sensor.face();
        Vector2 pitch = face.pitch();
        int reach = face.hasPitch() ? 1 : 0;
        for (int column = -reach; column <= reach; column++) {
            for (int row = -reach; row <= reach; row++) {
                double u = middle(x, face.low().u(), pitch.u(), column),
                        v = middle(y, face.low().v(), pitch.v(), row);
                double gapU = Math.max(0, Math.abs(u - x) - pitch.u() / 2),
                        gapV = Math.max(0, Math.abs(v - y) - pitch.v() / 2);
                if (face.contains(u, v) && gapU * gapU + gapV * gapV <= radius * radius) {
                    record.accept(new Hit(sensor.layer(), u, v, face.depth(u, v), particle));
                }
            }
        }
    }

    /** Returns the middle of the pixel that is so many steps from the one at a place. */
    private static double middle(double place, double edge, double pitch, int steps) {
        return pitch == 0 ? place : edge + pitch * (Math.floor((place - edge) / pitch) + steps + 0.5);
    }

    private static int poisson(RandomGenerator random, double mean) {
        return mean > 0 ? new PoissonDistribution(mean).inverseCumulativeProbability(random.nextDouble()) : 0;
    }
}
