package org.gemtrack.jobs.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gemtrack.geometry.SensorId;

/** Hands what is said of a whole layer of strips to its sides, unless they have values of their own. */
final class SideSettings {
    /** How many values these have for each axis. A side takes only those of the axis that it measures. */
    private static final Map<String, Integer> BY_AXIS = Map.of("pitch", 1, "resolution", 1, "extent", 2);

    private SideSettings() {}

    static Config spread(Config given) {
        var values = new Values(given);
        Set<SensorId> sides = InputSettings.strips(values).sides();
        Config spread = given;
        for (SensorId side : sides) {
            SensorId layer = SensorId.of(side.number());
            boolean second = side.axis() == 1 && sides.contains(new SensorId(side.number(), 0));
            for (String name : SensorSettings.NAMES) {
                String whole = SensorSettings.key(layer, name), own = SensorSettings.key(side, name);
                // Two sensors cannot share a name.
                if (given.hasPath(whole) && !given.hasPath(own) && !(second && name.equals("name"))) {
                    spread = spread.withValue(own, along(side.axis(), BY_AXIS.getOrDefault(name, 0), values, whole));
                }
            }
            spread = spread.withoutPath(SensorSettings.LAYERS + "." + layer);
        }
        return spread;
    }

    private static ConfigValue along(int axis, int each, Values values, String key) {
        ConfigValue value = values.stacked().getValue(key);
        List<String> words = each == 0 ? List.of() : values.words(key);
        return each > 0 && words.size() == 2 * each
                ? ConfigValueFactory.fromIterable(words.subList(axis * each, (axis + 1) * each))
                        .withOrigin(value.origin())
                : value;
    }
}
