package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;

/**
 * The parts that the user gives to layers.
 *
 * @param binary those whose energies say only that a pixel fired
 * @param split those that have some tracks' hits in a neighbouring event, and so no efficiency
 * @param timeReferences the fast ones, in which a track must have a cluster to test a layer under test
 * @param timeWindows how far from a track such a cluster may be along the sensor's axes, as far as that is given
 */
public record Roles(
        Set<SensorId> underTest,
        Set<SensorId> leftOut,
        Set<SensorId> binary,
        Set<SensorId> split,
        Set<SensorId> timeReferences,
        Map<SensorId, Vector2> timeWindows)
        implements Serializable {
    public static final Roles NONE = new Roles(Set.of(), Set.of(), Set.of(), Set.of(), Set.of(), Map.of());

    public Sensor.Role of(SensorId sensor) {
        if (sensor.isAmong(leftOut)) {
            return Sensor.Role.LEFT_OUT;
        }
        return sensor.isAmong(underTest) ? Sensor.Role.UNDER_TEST : Sensor.Role.TRACKING;
    }

    /** Returns these with what was learned. A window that was given stays. */
    public Roles plus(
            Set<SensorId> moreLeftOut,
            Set<SensorId> moreBinary,
            Set<SensorId> moreSplit,
            Map<SensorId, Vector2> windows) {
        var all = new TreeMap<>(windows);
        all.putAll(timeWindows);
        return new Roles(
                underTest,
                union(leftOut, moreLeftOut),
                union(binary, moreBinary),
                union(split, moreSplit),
                timeReferences,
                all);
    }

    private static Set<SensorId> union(Set<SensorId> some, Set<SensorId> more) {
        return Stream.concat(some.stream(), more.stream()).collect(Collectors.toCollection(TreeSet::new));
    }
}
