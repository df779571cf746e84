package org.gemtrack.jobs.input.files;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NumericType;
import org.gemtrack.jobs.input.InputColumn;
import org.jspecify.annotations.Nullable;

/**
 * The columns that folders named like {@code run=3} give a file. Spark discovers those that lie right around a Parquet
 * file. Any further out, and those around text, are constants.
 *
 * @param base the folder above those that Spark discovers; null if there are none
 */
record PartitionFolders(@Nullable Path base, List<String> discovered, Map<String, String> constants) {
    private static final String HIVES_NULL = ExternalCatalogUtils.DEFAULT_PARTITION_NAME();
    private static final Pattern NAMED = Pattern.compile("(\\w+)=(.*)");

    /** Of two folders that name one column the inner one counts, and the file's own column over both. */
    static PartitionFolders of(InputFile file) {
        var discovered = new ArrayList<String>();
        var constants = new TreeMap<String, String>();
        var taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.addAll(List.of(file.form().schema().fieldNames()));
        Path base = file.path().getParent();
        for (Path folder = base; folder != null; folder = folder.getParent()) {
            Matcher named = NAMED.matcher(folder.getName());
            if (named.matches() && taken.add(named.group(1))) {
                if (folder.equals(base)
                        && !file.form().text()
                        && !named.group(2).isEmpty()) {
                    discovered.add(named.group(1));
                    base = folder.getParent();
                } else {
                    constants.put(named.group(1), ExternalCatalogUtils.unescapePathName(named.group(2)));
                }
            }
        }
        return new PartitionFolders(discovered.isEmpty() ? null : base, discovered, constants);
    }

    /** Returns the columns, typed to hold the values of all files. The rows have each as text. */
    List<InputColumn> columns(List<InputFile> all, List<Path> roots) {
        return Stream.concat(discovered.stream(), constants.keySet().stream())
                .map(name -> column(name, all, roots))
                .toList();
    }

    private static InputColumn column(String name, List<InputFile> all, List<Path> roots) {
        Pattern folder = Pattern.compile(".*/" + name + "=([^/]*)/.*");
        Set<String> values = all.stream()
                .map(file -> folder.matcher(file.path().toString()))
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .collect(Collectors.toCollection(HashSet::new));
        boolean near = values.size() > 1
                || roots.stream().noneMatch(root -> folder.matcher(root + "/").matches());
        values.removeAll(Set.of("NULL", HIVES_NULL));
        DataType type = type(values);
        String text = "nullif(nullif(" + InputColumn.quote(name) + ", 'NULL'), '" + HIVES_NULL + "')";
        String sql =
                type instanceof NumericType ? "try_cast(" + InputColumn.quote(name) + " as " + type.sql() + ")" : text;
        var location = near ? InputColumn.Location.NEAR_FOLDER : InputColumn.Location.FAR_FOLDER;
        return new InputColumn(
                name, type, 0, "from a folder's name", location, sql, type instanceof LongType ? sql : text);
    }

    private static DataType type(Set<String> values) {
        if (values.stream().allMatch(value -> value.matches("-?\\d{1,18}"))) {
            return values.isEmpty() ? DataTypes.NullType : DataTypes.LongType;
        }
        boolean reals = values.stream().allMatch(value -> value.matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"));
        return reals ? DataTypes.DoubleType : DataTypes.StringType;
    }
}
