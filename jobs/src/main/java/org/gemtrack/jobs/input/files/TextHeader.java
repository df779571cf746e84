package org.gemtrack.jobs.input.files;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.InputColumn;
import org.gemtrack.jobs.input.Source;
import org.gemtrack.jobs.text.Numbers;
import org.gemtrack.jobs.text.TextError;
import org.gemtrack.jobs.text.TextTable;

/** Finds the columns of a text table. Its first rows give each one's type. */
final class TextHeader {
    /** Only to size the shuffle. Gzip leaves about a third. */
    private static final int VALUE_BYTES = 5, GZIP_RATIO = 3;

    /** Starts the name under which a field of whole numbers is read once more, exactly, for a key or a selection. */
    static final String WHOLE = Source.HIDDEN + "whole_";

    private TextHeader() {}

    static InputFile read(Path path, long bytes, InputStream in, InputSettings settings) throws IOException {
        try (var table = new TextTable(in, Storage.show(path), settings.landmark())) {
            if (table.header().isEmpty()) {
                throw new BadFile(
                        path,
                        table.width() == 0
                                ? "the file holds no table"
                                : "this is neither Parquet nor a text table with a header; name its columns in a first line such as \"event x y\"");
            }
            var schema = new StructType();
            var notes = new TreeMap<String, String>();
            // Spreadsheets keep columns that were never filled. Only the whole file shows that one is.
            Set<Integer> blank = IntStream.range(0, table.width())
                    .filter(index -> table.sample(index).isEmpty()
                            && isOptional(table.header().get(index), settings))
                    .boxed()
                    .collect(Collectors.toSet());
            Map<Integer, String> late = table.firstValues(blank);
            for (int index = 0; index < table.width(); index++) {
                String name = table.header().get(index);
                List<String> sample = late.containsKey(index) ? List.of(late.get(index)) : table.sample(index);
                DataType type = blank.contains(index) && sample.isEmpty() ? DataTypes.NullType : type(sample);
                boolean field = settings.columns().values().stream().anyMatch(name::equalsIgnoreCase);
                if (type instanceof StringType) {
                    notes.put(name, field ? "text such as " + TextTable.show(sample.get(0)) : "text");
                }
                Metadata place =
                        new MetadataBuilder().putLong(TextRows.INDEX, index).build();
                // Later rows of a coordinate may have the fractions that its first ones lack. A double would round a
                // clock.
                boolean clock = name.equalsIgnoreCase(settings.columns().get(Field.TIME))
                        && sample.stream().allMatch(value -> value.matches("[-+]?\\d+"));
                if (field
                        && !clock
                        && type instanceof LongType
                        && settings.key().stream().noneMatch(name::equalsIgnoreCase)) {
                    schema = schema.add(WHOLE + name, type, true, place);
                    type = DataTypes.DoubleType;
                }
                schema = schema.add(name, type, true, place);
            }
            long rows = 1
                    + bytes * (path.getName().endsWith(".gz") ? GZIP_RATIO : 1) / (VALUE_BYTES * (long) table.width());
            return new InputFile(path, bytes, new InputFile.Form(true, schema, notes), rows, 1, 1, 0);
        } catch (TextError e) {
            throw new BadFile(path, e);
        }
    }

    private static boolean isOptional(String column, InputSettings settings) {
        return (settings.key().isEmpty() && column.equalsIgnoreCase("run"))
                || settings.columns().entrySet().stream()
                        .anyMatch(field -> !settings.required().contains(field.getKey())
                                && field.getValue().equalsIgnoreCase(column));
    }

    /** A word among numbers is a mistake, to be reported with its line, and does not make the column text. */
    private static DataType type(List<String> sample) {
        List<String> numbers = sample.stream().filter(Numbers::isNumber).toList();
        if (2 * numbers.size() < sample.size()) {
            return sample.stream().allMatch(value -> value.matches("(?i)true|false"))
                    ? DataTypes.BooleanType
                    : DataTypes.StringType;
        } else if (!numbers.stream()
                .allMatch(value -> value.matches("(?i)[-+]?\\d+([.,]0*)?|.*e\\+?\\d+")
                        && Double.parseDouble(value.replace(',', '.')) % 1 == 0)) {
            return DataTypes.DoubleType;
        }
        boolean huge =
                numbers.stream().anyMatch(value -> value.matches("\\d+") && new BigInteger(value).bitLength() > 63);
        return huge ? DataTypes.createDecimalType(20, 0) : DataTypes.LongType;
    }

    static InputColumn meant(InputColumn column, InputFile.Form form) {
        boolean twice = List.of(form.schema().fieldNames()).contains(WHOLE + column.name());
        String kind = column.type() instanceof BooleanType
                ? "boolean"
                : column.type() instanceof NullType ? "empty" : "number";
        return column.with(column.sql(), twice ? InputColumn.quote(WHOLE + column.name()) : column.stored())
                .as(column.type(), form.notes().getOrDefault(column.name(), kind));
    }
}
