package org.gemtrack.jobs.config;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gemtrack.geometry.Region;
import org.gemtrack.stats.Vector2;

/** A section of one of Corryvreckan's files: a name in brackets, and lines of a key and a value. */
record GeometrySection(String file, String name, int line, Map<String, Entry> entries) {
    private static final Pattern HEADER = Pattern.compile("\\[\\s*([\\w.-]+)\\s*]\\s*(#.*)?"),
            PAIR = Pattern.compile("([A-Za-z][\\w.:]*)\\s*=(.*)");
    private static final Pattern UNCOMMENTED = Pattern.compile("(?:[^#\"']++|\"[^\"]*+\"|'[^']*+'|[\"'])*+");
    private static final Pattern QUANTITY = Pattern.compile(
            "\\G\\s*+([-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?)\\s*+([a-zA-Zµμ]*+)\\s*+(?:,|(?<=\\s)|$)");

    /** In mm, radians and ns, which are also what a number without a unit has. */
    static final Map<String, Double>
            LENGTHS = Map.of("nm", 1e-6, "um", 1e-3, "mm", 1.0, "cm", 10.0, "dm", 100.0, "m", 1e3, "km", 1e6),
            ANGLES = Map.of("deg", Math.PI / 180, "rad", 1.0, "mrad", 1e-3),
            TIMES = Map.of("ps", 1e-3, "ns", 1.0, "us", 1e3, "ms", 1e6, "s", 1e9);

    /** Larger numbers are mistakes, and would overflow when they are squared. */
    private static final double LARGEST = 1e15;

    record Entry(String value, int line) {}

    static List<GeometrySection> parse(String file, String text) {
        var sections = new LinkedHashMap<String, GeometrySection>();
        GeometrySection open = null;
        int number = 0;
        for (String line : text.lines().map(String::strip).toList()) {
            number++;
            Matcher header = HEADER.matcher(line), pair = PAIR.matcher(line);
            if (header.matches()) {
                open = new GeometrySection(file, header.group(1), number, new LinkedHashMap<>());
                if (sections.put(open.name.toLowerCase(Locale.ROOT), open) != null) {
                    throw open.error("is there twice");
                }
            } else if (pair.matches() && open != null) {
                Matcher value = UNCOMMENTED.matcher(pair.group(2));
                open.entries.put(
                        pair.group(1).toLowerCase(Locale.ROOT),
                        new Entry(value.lookingAt() ? value.group().strip() : "", number));
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                throw new UserError(
                        "%s:%d: expected a detector's name in brackets%s",
                        file, number, open == null ? ", as a geometry of Corryvreckan's begins" : ", or a key = value");
            }
        }
        return List.copyOf(sections.values());
    }

    boolean has(String key) {
        return entries.containsKey(key);
    }

    /** Returns a value without its quotes and brackets. */
    String text(String key, String otherwise) {
        Entry entry = entries.get(key);
        return entry == null ? otherwise : StringUtils.strip(entry.value, "\"'[] \t");
    }

    List<String> words(String key) {
        return Stream.of(text(key, "").toLowerCase(Locale.ROOT).split("[\\s,\"']+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** Reads so many numbers, each with one of some units or none. Without the key, they are zero. */
    double[] numbers(String key, int count, Map<String, Double> units) {
        return has(key) ? numbers(key, text(key, ""), count, units) : new double[count];
    }

    private double[] numbers(String key, String text, int count, Map<String, Double> units) {
        Matcher quantity = QUANTITY.matcher(text);
        DoubleStream.Builder read = DoubleStream.builder();
        int end = 0;
        for (; quantity.find(); end = quantity.end()) {
            String unit = quantity.group(2).replaceFirst("^[µμ]", "u").toLowerCase(Locale.ROOT);
            read.add(Double.parseDouble(quantity.group(1))
                    * (unit.isEmpty() ? 1 : units.getOrDefault(unit, Double.NaN)));
        }
        double[] numbers = read.build().toArray();
        if (end < text.length()
                || numbers.length != count
                || !Arrays.stream(numbers).allMatch(value -> Math.abs(value) < LARGEST)) {
            throw error(
                    key,
                    "expected " + (count == 1 ? "a number" : count + " numbers") + " with a decimal point"
                            + (units.isEmpty() ? "" : ", in " + String.join(", ", new TreeSet<>(units.keySet()))));
        }
        return numbers;
    }

    /** Reads the corners of a polygon, each as a column and a row in brackets. */
    List<Vector2> polygon(String key) {
        String text = text(key, "").replaceAll("[\\[\\]]", "");
        int corners = (StringUtils.countMatches(text, ',') + 2) / 2;
        double[] all = numbers(key, text, 2 * corners, Map.of());
        List<Vector2> polygon = IntStream.range(0, corners)
                .mapToObj(k -> new Vector2(all[2 * k], all[2 * k + 1]))
                .toList();
        try {
            var unused = new Region(polygon);
        } catch (IllegalArgumentException e) {
            throw error(key, String.valueOf(e.getMessage()));
        }
        return polygon;
    }

    /** Reads two numbers that must be there, and above zero. */
    double[] sizes(String key, Map<String, Double> units) {
        if (!has(key)) {
            throw error("has no " + key + "; if it is no sensor, give it role = auxiliary");
        }
        double[] sizes = numbers(key, 2, units);
        if (!(Math.min(sizes[0], sizes[1]) > 1 / LARGEST)) {
            throw error(key, "expected sizes above zero");
        }
        return sizes;
    }

    /** Returns some of its lines as they were written. */
    Stream<String> lines(Predicate<String> keys) {
        return entries.entrySet().stream()
                .filter(entry -> keys.test(entry.getKey()))
                .map(entry -> entry.getKey() + " = " + entry.getValue().value);
    }

    UserError error(String problem) {
        return new UserError("%s:%d: [%s] %s", file, line, name, problem);
    }

    UserError error(String key, String problem) {
        Entry entry = Objects.requireNonNull(entries.get(key));
        return new UserError("%s:%d: %s = %s: %s", file, entry.line, key, entry.value, problem);
    }
}
