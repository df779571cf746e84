package org.gemtrack.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedExtractValue;
import org.apache.spark.sql.catalyst.expressions.ApplyFunctionExpression;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Columns;
import org.gemtrack.jobs.input.InputColumn;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.input.RowAdapter;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.plan.EventProcessor;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.tables.TrackRow;
import org.gemtrack.tracking.TrackingRules;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.collection.JavaConverters;

/** The SQL function {@code find_tracks}. Its arguments are an event's list of each field, and each task has its own copy. */
final class FindTracks implements ScalarFunction<ArrayData> {
    static final String NAME = "find_tracks";

    private final Plan plan;
    private transient @Nullable Function<InternalRow, @Nullable ArrayData> work;

    private FindTracks(Plan plan) {
        this.plan = plan;
    }

    /** Checks a call, and reads the files that its settings name, while Spark analyses the query. */
    static Expression of(scala.collection.immutable.List<Expression> arguments) {
        if (arguments.isEmpty() || arguments.size() > 2) {
            throw new UserError("call it as %s(struct(x, y, ...), 'settings')", NAME);
        }
        var caller = new CallerSession(SparkSession.active());
        Settings settings = caller.settings(arguments.size() == 1 ? "" : text(arguments.last()));
        InputSettings input = settings.input();
        if (input.required().contains(Field.TIME)) {
            throw new UserError("%s takes no times; set input.columns.time = none", NAME);
        }
        if (input.selectEvents() != null || input.selectHits() != null) {
            throw new UserError("%s takes no input.select-events or input.select-hits; use where and filter()", NAME);
        }
        Expression hits = arguments.head();
        var columns = new Columns(NAME, InputColumn.of(new StructType().add("hits", hits.dataType())));
        Set<Field> fields = Layout.fields(List.of(columns), input);
        var layout =
                new Layout(List.of(), -1, fields, null, false, 1, Layout.Places.of(List.of(columns), fields, input));
        var lists = new ArrayList<Expression>();
        for (InputColumn column : columns.hits(layout.fields(), input).values()) {
            if (column.lists() == 0) {
                throw new UserError(
                        "%s takes one event's lists; if a row is a hit, group them with collect_list(struct(x, y, ...))",
                        NAME);
            } else if (column.isText()) {
                throw new UserError("%s takes layers by their numbers, and not by their names", NAME);
            }
            lists.add(field(hits, column));
        }
        return new ApplyFunctionExpression(
                new FindTracks(plan(settings, layout, caller.storage())),
                JavaConverters.asScalaBuffer(lists).toList());
    }

    /** The function sees one event at a time, so settings that need to know the layers must say all of them. */
    private static Plan plan(Settings given, Layout layout, Storage storage) {
        if (given.detector().periodFile().isPresent()) {
            throw new UserError(
                    "%s is not told an event's run, so it cannot follow the periods in these settings. Use Gemtrack.findTracks, or add detector.periods = none to take the layers as detector.conf has them",
                    NAME);
        }
        Settings settings = given.with("detector.response = none", NAME);
        if (!settings.detector().namesLayers() && settings.tracking().search() != TrackingRules.SearchMethod.LAYERS) {
            return Plan.withoutSample(settings, layout, storage);
        }
        return Plan.of(settings, layout, storage, () -> {
            throw new UserError(
                    "one event cannot complete the detector's settings; include the detector.conf that align writes");
        });
    }

    private static String text(Expression settings) {
        Object text = settings.foldable() && settings.dataType() instanceof StringType ? settings.eval(null) : null;
        if (text == null) {
            throw new UserError("the settings of %s must be a constant text", NAME);
        }
        return text.toString();
    }

    private static Expression field(Expression hits, InputColumn column) {
        Expression field = hits;
        for (var names = UnresolvedAttribute.parseAttributeName(column.sql())
                        .iterator()
                        .drop(1);
                names.hasNext(); ) {
            field = new UnresolvedExtractValue(field, Literal.create(names.next(), DataTypes.StringType));
        }
        return field;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public DataType[] inputTypes() {
        return Collections.nCopies(plan.layout().fields().size(), DataTypes.createArrayType(DataTypes.DoubleType))
                .toArray(DataType[]::new);
    }

    @Override
    public DataType resultType() {
        return DataTypes.createArrayType(plan.tracks().schema());
    }

    /** Returns null for an event that the job calls invalid or too large. */
    @Override
    public @Nullable ArrayData produceResult(InternalRow lists) {
        work = work == null ? start() : work;
        return work.apply(lists);
    }

    private Function<InternalRow, @Nullable ArrayData> start() {
        var processor = new EventProcessor(plan);
        RowAdapter adapter =
                RowAdapter.ofLists(plan.layout(), plan.settings().input().maxHits());
        List<String> names = plan.layout().fields().stream().map(Field::label).toList();
        Table<TrackRow> table = plan.tracks();
        Function1<Object, Object> forSpark = CatalystTypeConverters.createToCatalystConverter(resultType());
        return lists -> {
            RawEvent event = adapter.event(lists, names);
            return event.refusal() != null
                    ? null
                    : (ArrayData) forSpark.apply(processor.process(event).tracks().stream()
                            .map(table::forSpark)
                            .toArray());
        };
    }
}
