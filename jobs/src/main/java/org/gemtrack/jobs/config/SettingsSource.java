package org.gemtrack.jobs.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Stacks settings: the defaults, then files, then single values. Each value remembers where it came from. */
public final class SettingsSource {

    /** What the built-in defaults are said to come from, which no file of a user's is called. */
    static final String DEFAULTS = "built-in defaults.conf";

    private final Config defaults = builtIn("defaults.conf");
    private Config config;

    /** The resolutions of a geometry's layers, which hold only if {@code fit.resolution} is not given. */
    private Config resolutions = ConfigFactory.empty();

    public SettingsSource() {
        config = defaults;
    }

    /** Starts from settings that were stacked before. */
    SettingsSource(Config start) {
        config = start;
    }

    public SettingsSource addBuiltIn(String name) {
        return add(builtIn(name));
    }

    public SettingsSource addGeometry(CorryvreckanGeometry geometry) {
        resolutions = geometry.resolutions();
        return add(geometry.settings());
    }

    /** Adds a HOCON file. It and its includes are read by the function given, from name to text. */
    public SettingsSource addFile(String name, UnaryOperator<String> reader) {
        try {
            return add(
                    new HoconFile(name, reader, 0).parse().withFallback(config).resolve());
        } catch (ConfigException.WrongType e) {
            throw new UserError(
                    "%s: += adds to a list, so give the setting as one first, such as input.key = [event]", name);
        } catch (ConfigException e) {
            throw new UserError("%s", String.valueOf(e.getMessage()));
        }
    }

    /** Adds the text of such a file. What it includes is read by the function given. */
    public SettingsSource addText(String text, UnaryOperator<String> reader) {
        String name = "the settings";
        return addFile(name, file -> file.equals(name) ? text : reader.apply(file));
    }

    /** Adds one value, as typed. It is not parsed as HOCON, so that SQL and paths need no quoting. */
    public SettingsSource addValue(String key, String value, String origin) {
        try {
            return add(ConfigValueFactory.fromAnyRef(value, origin).atPath(key));
        } catch (ConfigException e) {
            throw new UserError("%s: \"%s\" is not the name of a setting", origin, key);
        }
    }

    SettingsSource addValues(Map<String, ?> values, String origin) {
        return add(ConfigFactory.parseMap(values, origin));
    }

    /** Validates every value. */
    public Settings settings() {
        Config all = new Values(config).isAuto("fit.resolution") ? config.withFallback(resolutions) : config;
        return Settings.of(new Values(SideSettings.spread(all), all));
    }

    private SettingsSource add(Config more) {
        List<String> known = defaults.entrySet().stream().map(Map.Entry::getKey).toList();
        for (Map.Entry<String, ConfigValue> entry : more.entrySet()) {
            String key = Values.plain(entry.getKey());
            List<String> names = key.startsWith(SensorSettings.LAYERS + ".") ? ofItsLayer(key) : known;
            if (!names.contains(key)) {
                throw new UserError(
                        "%s: unknown setting \"%s\"; did you mean \"%s\"?",
                        Values.origin(entry.getValue()), key, Spelling.nearest(key, names));
            }
        }
        config = more.withFallback(config);
        for (String key : known) {
            if (!config.hasPath(key)) {
                throw new UserError("the setting %s is null; leave it out to take its default", key);
            }
        }
        return this;
    }

    /** Returns the settings of the layer that a key names, or else those of layer 0. */
    private static List<String> ofItsLayer(String key) {
        String layer = key.split("\\.", -1)[2];
        String prefix = SensorSettings.LAYERS + "." + (layer.matches("(0|-?[1-9]\\d{0,8})[xy]?") ? layer : "0") + ".";
        return SensorSettings.NAMES.stream().map(name -> prefix + name).toList();
    }

    private static Config builtIn(String name) {
        return ConfigFactory.parseString(
                Resources.text(SettingsSource.class, name),
                ConfigParseOptions.defaults().setOriginDescription("built-in " + name));
    }
}
