package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.event.StripSide;
import org.gemtrack.stats.Vector2;

/**
 * The parts that the user gives to layers, by their numbers.
 *
 * @param binary those whose energies say only that a pixel fired
 * @param timeReferences the fast ones, in which a track must have a cluster to test a layer under test
 * @param timeWindows how far from a track such a cluster may be along the sensor's axes, as far as that is given
 */
public record Roles(
        Set<Integer> underTest,
        Set<Integer> leftOut,
        Set<Integer> binary,
        Set<Integer> timeReferences,
        Map<Integer, Vector2> timeWindows)
        implements Serializable {
    public static final Roles NONE = testing();

    public static Roles testing(Integer... layers) {
        return new Roles(Set.of(layers), Set.of(), Set.of(), Set.of(), Map.of());
    }

    public Sensor.Role of(int layer) {
        if (StripSide.isAmong(layer, leftOut)) {
            return Sensor.Role.LEFT_OUT;
        }
        return StripSide.isAmong(layer, underTest) ? Sensor.Role.UNDER_TEST : Sensor.Role.TRACKING;
    }

    /** Returns these with what was learned. A window that was given stays. */
    public Roles plus(Set<Integer> moreLeftOut, Set<Integer> moreBinary, Map<Integer, Vector2> windows) {
        var all = new TreeMap<>(windows);
        all.putAll(timeWindows);
        return new Roles(underTest, union(leftOut, moreLeftOut), union(binary, moreBinary), timeReferences, all);
    }

    private static Set<Integer> union(Set<Integer> some, Set<Integer> more) {
        return Stream.concat(some.stream(), more.stream()).collect(Collectors.toCollection(TreeSet::new));
    }
}
