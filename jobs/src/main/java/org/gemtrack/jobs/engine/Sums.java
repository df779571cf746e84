package org.gemtrack.jobs.engine;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;

/** Brings results from tasks as bytes of Java's serializer. A caller's Spark may use Kryo, which cannot rebuild records. */
public final class Sums {
    private Sums() {}

    /** Returns the sum of what each partition gives. There must be one. */
    public static <T, S extends Serializable> S of(
            JavaRDD<T> items, Class<S> type, Function<Iterator<T>, S> ofPartition, Function2<S, S, S> add) {
        return unpack(
                type,
                items.mapPartitions(
                                some -> List.of(pack(ofPartition.call(some))).iterator())
                        .treeReduce((one, other) -> pack(add.call(unpack(type, one), unpack(type, other)))));
    }

    /** Brings together the items that share a number, and returns what each such group gives, in a task of its own. */
    public static <T extends Serializable, R extends Serializable> List<R> ofGroups(
            JavaPairRDD<Long, T> items, Class<T> type, Function<List<T>, R> ofGroup, Class<R> result) {
        return collect(
                items.mapValues(Sums::pack)
                        .groupByKey()
                        .map(group -> ofGroup.call(StreamSupport.stream(group._2.spliterator(), false)
                                .map(bytes -> unpack(type, bytes))
                                .toList())),
                result);
    }

    /** Returns all of a few items. */
    public static <T extends Serializable> List<T> collect(JavaRDD<T> items, Class<T> type) {
        return items.map(Sums::pack).collect().stream()
                .map(bytes -> unpack(type, bytes))
                .toList();
    }

    public static byte[] pack(Serializable value) {
        return SerializationUtils.serialize(value);
    }

    /** Reads them here, and not in a library, whose class loader would not know our classes on an executor. */
    public static <S> S unpack(Class<S> type, byte[] bytes) {
        try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return type.cast(in.readObject());
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
