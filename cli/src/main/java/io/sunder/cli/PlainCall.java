package io.sunder.cli;

import io.sunder.method.Setting;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Fills in a command from a plainly written, valid call without starting picocli, which takes as long as Java itself
 * to start. It reads picocli's annotations and declines whatever is not plain: errors, help, repeats, {@code --a=b}.
 */
final class PlainCall {
    /** Those that scripts call over and over. None has options beyond its annotations and the methods' settings. */
    static final List<String> COMMANDS = List.of("separate", "evaluate", "batch");

    private static final String MANY = "1..*";

    /** An annotated field, and the object that has it. */
    private record Target(Object owner, Field field, String arity, boolean required) {}

    /** The flags not yet given, by each of their names. */
    private final Map<String, Target> flags = new HashMap<>();

    private final List<Target> positional = new ArrayList<>();
    private @Nullable RecipeOptions recipe;

    private PlainCall() {}

    /** Returns whether it did. If not, the command may be partly filled in, and is not to be used. */
    static boolean fill(Subcommand command, String[] args) {
        PlainCall call = new PlainCall();
        try {
            boolean plain = call.gather(command);
            VectorModule.await();
            return plain && call.read(List.of(args));
        } catch (ReflectiveOperationException | IllegalArgumentException notPlain) {
            return false;
        }
    }

    private boolean gather(Object owner) throws ReflectiveOperationException {
        boolean plain = true;
        for (Field field : owner.getClass().getDeclaredFields()) {
            Option option = field.getAnnotation(Option.class);
            Parameters parameters = field.getAnnotation(Parameters.class);
            if (option != null) {
                plain &= option.defaultValue().equals("__no_default_value__")
                        && option.split().isEmpty()
                        && option.converter().length == 0;
                Target target = new Target(owner, field, option.arity(), option.required());
                for (String name : option.names()) {
                    flags.put(name, target);
                }
            } else if (parameters != null) {
                positional.add(new Target(owner, field, parameters.arity(), true));
            } else if (field.isAnnotationPresent(Mixin.class)) {
                Object mixin = field.getType().getDeclaredConstructor().newInstance();
                field.setAccessible(true);
                field.set(owner, mixin);
                recipe = mixin instanceof RecipeOptions options ? options : recipe;
                plain &= gather(mixin);
            }
        }
        return plain;
    }

    /** Reads the arguments before the first flag, and then each flag with those up to the next. */
    private boolean read(List<String> args) throws IllegalAccessException {
        int end = nextFlag(args, 0);
        if (positional.isEmpty() ? end > 0 : positional.size() > 1 || !set(positional.get(0), args.subList(0, end))) {
            return false;
        }
        for (int start = end; start < args.size(); start = end) {
            end = nextFlag(args, start + 1);
            Target target = flags.get(args.get(start));
            List<String> values = args.subList(start + 1, end);
            if (!(target == null ? setSetting(args.get(start), values) : set(target, values))) {
                return false;
            }
            if (target != null) {
                for (String name : target.field().getAnnotation(Option.class).names()) {
                    flags.remove(name);
                }
            }
        }
        for (Target missing : flags.values()) {
            if (missing.required()) {
                return false;
            }
        }
        return true;
    }

    private static int nextFlag(List<String> args, int from) {
        int at = from;
        while (at < args.size() && !args.get(at).startsWith("-")) {
            at++;
        }
        return at;
    }

    private boolean setSetting(String flag, List<String> values) {
        Setting<?> setting = RecipeOptions.settingFlags().get(flag);
        return recipe != null
                && setting != null
                && values.size() == (setting.label().isEmpty() ? 0 : 1)
                && recipe.give(setting, values.isEmpty() ? "true" : values.get(0));
    }

    private static boolean set(Target target, List<String> values) throws IllegalAccessException {
        Type type = target.field().getGenericType();
        Object value;
        if (type == boolean.class && values.isEmpty() && target.arity().isEmpty()) {
            value = true;
        } else if (type instanceof ParameterizedType list && target.arity().equals(MANY) && !values.isEmpty()) {
            List<Object> items = new ArrayList<>();
            for (String text : values) {
                items.add(convert(text, list.getActualTypeArguments()[0]));
            }
            value = items;
        } else if (values.size() == 1 && target.arity().isEmpty()) {
            value = convert(values.get(0), type);
        } else {
            return false;
        }
        target.field().setAccessible(true);
        target.field().set(target.owner(), value);
        return true;
    }

    private static Object convert(String text, Type type) {
        if (type == String.class) {
            return text;
        }
        if (type == Path.class) {
            return Path.of(text);
        }
        if (type == Integer.class) {
            return Integer.valueOf(text);
        }
        throw new IllegalArgumentException("Left to picocli.");
    }
}
