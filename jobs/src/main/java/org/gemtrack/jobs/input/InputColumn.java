package org.gemtrack.jobs.input;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;

/**
 * A column that an input offers.
 *
 * @param name with dots for a field of a struct
 * @param type of its values, inside any lists
 * @param lists how many lists deep those are
 * @param sql gives it as Spark has it
 * @param stored gives it as it is stored: a time or a flag as a whole number, a folder's value as its text
 */
public record InputColumn(
        String name, DataType type, int lists, String description, Location location, String sql, String stored) {
    /** Where a column comes from. A folder is near if it is inside the input, or if its value tells files apart. */
    public enum Location {
        ROWS,
        NEAR_FOLDER,
        FAR_FOLDER
    }

    /** Returns the columns of a schema, with the fields of its structs. */
    public static List<InputColumn> of(StructType schema) {
        return fields(schema, "", "", 0).toList();
    }

    private static Stream<InputColumn> fields(StructType struct, String names, String path, int depth) {
        return Stream.of(struct.fields())
                .filter(field -> !field.name().startsWith(Source.HIDDEN))
                .flatMap(field -> {
                    DataType type = field.dataType();
                    int lists = depth;
                    for (; type instanceof ArrayType list; lists++) {
                        type = list.elementType();
                    }
                    String name = names + field.name(), sql = path + quote(field.name());
                    var column = new InputColumn(name, type, lists, describe(type), Location.ROWS, sql, sql);
                    return type instanceof StructType inner
                            ? Stream.concat(Stream.of(column), fields(inner, name + ".", sql + ".", lists))
                            : Stream.of(column.with(sql, column.each(whole(type))));
                });
    }

    private static String describe(DataType type) {
        return type instanceof IntegralType
                ? "int" + Byte.SIZE * type.defaultSize()
                : type instanceof StructType ? "struct" : type.simpleString();
    }

    private static String whole(DataType type) {
        return switch (type.typeName()) {
            case "timestamp" -> "unix_micros(%s)";
            // Spark's timestampdiff would go through the session's zone, in which an hour of each year does not exist.
            case "timestamp_ntz" ->
                "cast(cast(%s - timestamp_ntz'1970-01-01 00:00:00' as decimal(20, 6)) * 1000000 as bigint)";
            case "date" -> "unix_date(%s)";
            case "boolean" -> "cast(%s as int)";
            default -> "%s";
        };
    }

    public static String quote(String name) {
        return "`" + name.replace("`", "``") + "`";
    }

    /** Returns SQL that puts each value in place of a %s. */
    public String each(String form) {
        return lists != 1 || form.equals("%s")
                ? form.replace("%s", sql)
                : "transform(" + sql + ", _value -> " + form.replace("%s", "_value") + ")";
    }

    public InputColumn with(String asSpark, String asStored) {
        return new InputColumn(name, type, lists, description, location, asSpark, asStored);
    }

    InputColumn ofFolder() {
        return new InputColumn(name, type, lists, description, Location.NEAR_FOLDER, sql, stored);
    }

    public InputColumn as(DataType other, String described) {
        return new InputColumn(name, other, lists, described, location, sql, stored);
    }

    /** Returns the names of the structs that it is a field of. */
    String parent() {
        return name.substring(0, name.lastIndexOf('.') + 1);
    }

    boolean isTime() {
        return type.typeName().matches("timestamp.*|date");
    }

    boolean isWhole() {
        return type instanceof IntegralType
                || isTime()
                || (type instanceof DecimalType decimal && decimal.scale() == 0);
    }

    public boolean isNumber() {
        return type instanceof NumericType || isTime();
    }

    /** Tells whether it never has a value. */
    boolean isNull() {
        return type instanceof NullType;
    }

    String show() {
        return name + " (" + "list of ".repeat(lists) + description + ")";
    }

    public boolean isText() {
        return type instanceof StringType;
    }

    /** Returns the unit of a time as it is stored, in ns. */
    double tick() {
        return description.endsWith(" ns")
                ? 1
                : description.endsWith(" ms") ? 1e6 : type.typeName().equals("date") ? 864e11 : 1e3;
    }
}
