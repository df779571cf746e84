package org.gemtrack.sim.beamline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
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
 * @param frontEnds by layer, for those that measure charge. The others are binary
 * @param inTime the share of the particles that a fast layer can see
 */
public record Rig(
        Detector truth,
        Beam beam,
        double efficiency,
        double cloud,
        double hotRate,
        double noise,
        Map<Integer, FrontEnd> frontEnds,
        double inTime)
        implements Serializable {
    public static final int NOISE = -1;

    /** A hit in its sensor's own coordinates, and the index of the particle that made it. */
    public record Hit(int layer, double x, double y, double z, double charge, int particle) {
        Hit at(double otherX, double otherY) {
            return new Hit(layer, otherX, otherY, z, charge, particle);
        }
    }

    /** A particle's true crossing of each layer, in the aligned frame. */
    public record Particle(List<double[]> crossings) {}

    /** What happened in an event, and what was seen of it. */
    public record Shot(List<Particle> particles, List<Hit> hits) {
        /** Returns it as seen by layers that have x strips, y strips or both, and so sum their columns or rows. A strip has NaN for what it lacks. */
        public Shot asStrips(Set<Integer> xLayers, Set<Integer> yLayers) {
            var read = new LinkedHashMap<List<Double>, Hit>();
            for (Hit hit : hits) {
                boolean x = xLayers.contains(hit.layer), y = yLayers.contains(hit.layer);
                Stream.of(
                                x ? hit.at(hit.x, Double.NaN) : null,
                                y ? hit.at(Double.NaN, hit.y) : null,
                                x || y ? null : hit)
                        .filter(Objects::nonNull)
                        .forEach(part -> read.merge(
                                List.of((double) part.layer, part.x, part.y),
                                part,
                                (one, other) -> new Hit(
                                        one.layer, one.x, one.y, one.z, one.charge + other.charge, one.particle)));
            }
            return new Shot(particles, List.copyOf(read.values()));
        }
    }

    /** Makes a detector whose layers are all binary and slow. */
    public Rig(Detector truth, Beam beam, double efficiency, double cloud, double hotRate, double noise) {
        this(truth, beam, efficiency, cloud, hotRate, noise, Map.of(), 1);
    }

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
        boolean late = inTime < 1 && random.nextDouble() > inTime;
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
                FrontEnd analog = frontEnds.get(sensor.layer());
                if (analog == null) {
                    light(sensor, x, y, cloud * Math.sqrt(random.nextDouble()), particle, record);
                } else if (!(analog.fast() && late)) {
                    collect(sensor, analog, x, y, analog.charge(random), particle, record);
                }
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

    private void light(Sensor sensor, double x, double y, double radius, int particle, Consumer<Hit> record) {
        Vector2 pitch = sensor.pitch();
        FrontEnd analog = frontEnds.get(sensor.layer());
        for (Vector2 pixel : around(sensor.face(), x, y)) {
            double gapU = Math.max(0, Math.abs(pixel.u() - x) - pitch.u() / 2),
                    gapV = Math.max(0, Math.abs(pixel.v() - y) - pitch.v() / 2);
            if (gapU * gapU + gapV * gapV <= radius * radius) {
                record.accept(hit(sensor, pixel, analog == null ? 1 : analog.threshold(), particle));
            }
        }
    }

    /** Fires the pixels whose share of a charge is above the threshold. */
    static void collect(
            Sensor sensor, FrontEnd analog, double x, double y, double charge, int particle, Consumer<Hit> record) {
        for (Vector2 pixel : around(sensor.face(), x, y)) {
            double collected = charge
                    * analog.share(pixel.u() - x, sensor.pitch().u())
                    * analog.share(pixel.v() - y, sensor.pitch().v());
            if (collected >= analog.threshold()) {
                record.accept(hit(sensor, pixel, collected, particle));
            }
        }
    }

    private static Hit hit(Sensor sensor, Vector2 pixel, double charge, int particle) {
        return new Hit(
                sensor.layer(), pixel.u(), pixel.v(), sensor.face().depth(pixel.u(), pixel.v()), charge, particle);
    }

    /** Returns the middles of the pixel at a place and of its neighbours, as far as they are on the face. */
    private static List<Vector2> around(Face face, double x, double y) {
        var pixels = new ArrayList<Vector2>();
        int reach = face.hasPitch() ? 1 : 0;
        for (int column = -reach; column <= reach; column++) {
            for (int row = -reach; row <= reach; row++) {
                double u = middle(x, face.low().u(), face.pitch().u(), column),
                        v = middle(y, face.low().v(), face.pitch().v(), row);
                if (face.contains(u, v)) {
                    pixels.add(new Vector2(u, v));
                }
            }
        }
        return pixels;
    }

    /** Returns the middle of the pixel that is so many steps from the one at a place. */
    private static double middle(double place, double edge, double pitch, int steps) {
        return pitch == 0 ? place : edge + pitch * (Math.floor((place - edge) / pitch) + steps + 0.5);
    }

    private static int poisson(RandomGenerator random, double mean) {
        return mean > 0 ? new PoissonDistribution(mean).inverseCumulativeProbability(random.nextDouble()) : 0;
    }
}
