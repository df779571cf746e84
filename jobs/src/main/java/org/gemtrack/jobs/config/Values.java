package org.gemtrack.jobs.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** Reads settings as the types that they must have. An error names the key, its value and where it was set. */
public final class Values implements Serializable {

    /** The settings in force, and those that they were derived from, over which more can be stacked. */
    private final Config config, stacked;

    Values(Config config) {
        this(config, config);
    }

    Values(Config config, Config stacked) {
        this.config = config;
        this.stacked = stacked;
    }

    static String origin(ConfigValue value) {
        return value.origin().description().replaceFirst(": (\\d+)(-\\d+)?$", ":$1");
    }

    UserError error(String key, String problem) {
        ConfigValue value = config.getValue(key);
        String comma = value.unwrapped() instanceof String text && text.strip().matches("-?\\d+,\\d+")
                ? "; a comma parts two values, so write decimals with a point"
                : "";
        return new UserError("%s: %s = %s: %s%s", origin(value), key, value.unwrapped(), problem, comma);
    }

    /** Runs a step of the library, and blames a key if the library refuses its value. */
    <T> T blame(String key, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw error(key, String.valueOf(e.getMessage()));
        }
    }

    Config stacked() {
        return stacked;
    }

    boolean has(String key) {
        return config.hasPath(key);
    }

    /** Reads the name of a file. One that is relative is in the folder of the settings file that gives it. */
    String besideItsFile(String key) {
        ConfigValue value = config.getValue(key);
        return value.origin().lineNumber() < 0
                ? text(key)
                : beside(origin(value).replaceFirst(":\\d+$", ""), text(key));
    }

    static String beside(String file, String name) {
        boolean absolute = name.startsWith("/") || name.contains(":/");
        return absolute ? name : file.substring(0, file.lastIndexOf('/') + 1) + name;
    }

    /** Returns a key as users type it, without the quotes that HOCON puts around a layer's number. */
    static String plain(String key) {
        return key.replace("\"", "");
    }

    /** Returns the settings that are not defaults, as HOCON spells their values. */
    SortedMap<String, String> given() {
        var given = new TreeMap<String, String>();
        for (Map.Entry<String, ConfigValue> entry : config.entrySet()) {
            if (!origin(entry.getValue()).startsWith(SettingsSource.DEFAULTS + ":")) {
                given.put(plain(entry.getKey()), entry.getValue().render(ConfigRenderOptions.concise()));
            }
        }
        return given;
    }

    boolean isAuto(String key) {
        return text(key).equals("auto");
    }

    boolean isNone(String key) {
        return text(key).equals("none");
    }

    /** Reads text that may be "none". */
    @Nullable
    String optional(String key) {
        return isNone(key) ? null : text(key);
    }

    String text(String key) {
        return String.valueOf(spelled(key, config.getAnyRef(key))).strip();
    }

    /** Gives one spelling to the words that stand for no value, and to units. */
    private static Object spelled(String key, Object value) {
        String word = value.toString().strip().toLowerCase(Locale.ROOT);
        if (key.equals("input.length-unit")) {
            return word.replaceFirst("^[µμ]", "u").replaceFirst("^pixel$", "pixels");
        }
        return word.equals("auto") || word.equals("none") ? word : value;
    }

    /** Reads a HOCON list, or text with commas as the command line gives it. */
    List<String> words(String key) {
        if (config.getValue(key) instanceof ConfigList list) {
            return list.unwrapped().stream().map(String::valueOf).toList();
        }
        return Arrays.stream(text(key).replaceAll("^\\[|]$|\"", "").split(",", -1))
                .map(String::strip)
                .filter(word -> !word.isEmpty())
                .toList();
    }

    List<Double> numbers(String key, DoublePredicate allowed, String expected) {
        return numbers(key, words(key), allowed, expected);
    }

    private List<Double> numbers(String key, List<String> words, DoublePredicate allowed, String expected) {
        try {
            List<Double> numbers = words.stream()
                    .map(word -> new BigDecimal(word).doubleValue())
                    .toList();
            if (numbers.stream().allMatch(number -> Double.isFinite(number) && allowed.test(number))) {
                return numbers;
            }
        } catch (NumberFormatException e) {
            throw error(key, "expected " + expected);
        }
        throw error(key, "expected " + expected);
    }

    /** Reads layers by their numbers, and sides of strips by their names. */
    SortedSet<SensorId> layers(String key) {
        var layers = new TreeSet<SensorId>();
        for (String word : isNone(key) ? List.<String>of() : words(key)) {
            layers.add(SensorId.parse(word.replaceFirst("\\.0*$", ""))
                    .orElseThrow(() -> error(key, "expected layers by their numbers, such as [0, 5]")));
        }
        return layers;
    }

    /** Returns null for a setting that is missing or "auto". */
    <T> @Nullable T ifGiven(String key, Function<String, T> reader) {
        return has(key) && !isAuto(key) ? reader.apply(key) : null;
    }

    /** Reads a number for each axis across the layers. */
    Vector2 pair(String key, Axes axes) {
        List<Double> pair =
                exactly(axes.across(), key, axes.across() == 1 ? "one number" : "two numbers, such as [0.5, -1]");
        return new Vector2(pair.get(0), pair.size() == 1 ? 0 : pair.get(1));
    }

    /** Reads a list of pairs of numbers. */
    List<Vector2> corners(String key) {
        String expected = "a list of corners, such as [[0, 0], [5, 0], [0, 5]]";
        List<Double> all =
                numbers(key, List.of(text(key).replaceAll("[\\[\\]\\s]", "").split(",", -1)), value -> true, expected);
        if (!text(key)
                .replaceAll("[^\\[\\],]", "")
                .equals("[" + String.join(",", Collections.nCopies(all.size() / 2, "[,]")) + "]")) {
            throw error(key, "expected " + expected);
        }
        return IntStream.range(0, all.size() / 2)
                .mapToObj(k -> new Vector2(all.get(2 * k), all.get(2 * k + 1)))
                .toList();
    }

    /** Reads a size for both of those axes, or one for each. */
    Vector2 size(String key, Axes axes) {
        String expected = "a positive number" + (axes.across() == 1 ? "" : ", or one for each of the layer's two axes");
        List<Double> size = numbers(key, value -> value > 0, expected);
        if (size.isEmpty() || size.size() > axes.across()) {
            throw error(key, "expected " + expected);
        }
        return new Vector2(size.get(0), axes.across() == 1 ? 0 : size.get(size.size() - 1));
    }

    /** Returns the unit of length in metres, if it is one of length. */
    Optional<Double> metresPerUnit() {
        return Optional.ofNullable(
                Map.of("um", 1e-6, "mm", 1e-3, "cm", 1e-2, "m", 1.0).get(text("input.length-unit")));
    }

    double number(String key, DoublePredicate allowed, String expected) {
        numbers(key, allowed, expected);
        return exactly(1, key, expected).get(0);
    }

    List<Double> exactly(int count, String key, String expected) {
        List<Double> numbers = numbers(key, value -> true, expected);
        if (numbers.size() != count) {
            throw error(key, "expected " + expected);
        }
        return numbers;
    }

    List<Double> direction(String key) {
        List<Double> direction = numbers(key, value -> true, "a vector, such as [0, 0, 1]");
        if (direction.stream().allMatch(value -> value == 0)) {
            throw error(key, "a direction cannot be zero");
        }
        return direction;
    }

    double positive(String key) {
        return number(key, value -> value > 0, "a positive number");
    }

    double notNegative(String key) {
        return number(key, value -> value >= 0, "a number, zero or more");
    }

    int whole(String key, int least) {
        return (int) number(key, value -> value == (int) value && value >= least, "a whole number from " + least);
    }

    boolean flag(String key) {
        return switch (text(key).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error(key, "expected true or false");
        };
    }

    <E extends Enum<E>> E choice(String key, List<E> choices) {
        List<String> names = choices.stream()
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .toList();
        int chosen = names.indexOf(text(key).toLowerCase(Locale.ROOT));
        if (chosen < 0) {
            throw error(key, "expected one of " + String.join(", ", names));
        }
        return choices.get(chosen);
    }

    /** Returns every setting by its full key. */
    SortedMap<String, Object> all() {
        var all = new TreeMap<String, Object>();
        for (Map.Entry<String, ConfigValue> entry : config.entrySet()) {
            all.put(
                    plain(entry.getKey()),
                    spelled(entry.getKey(), entry.getValue().unwrapped()));
        }
        return all;
    }
}
