package io.sunder.pipeline;

import io.sunder.exact.BlindMethod;
import io.sunder.method.FilterMethod;
import io.sunder.method.Method;
import io.sunder.method.Methods;
import io.sunder.method.Setting;
import io.sunder.repair.Repaired;
import java.util.ArrayList;
import java.util.List;

/** Every method that users can name, and the settings that each takes. */
public final class Catalogue {
    private Catalogue() {}

    /** Returns the methods in the order that users see them, the default first. */
    public static List<Method> methods() {
        List<Method> methods = new ArrayList<>(Methods.all());
        methods.addAll(1, BlindMethod.ALL);
        return List.copyOf(methods);
    }

    /** Returns a method's own settings and those that come with the pipeline. */
    public static List<Setting<?>> settings(Method method) {
        List<Setting<?>> settings = new ArrayList<>(method.settings());
        if (method instanceof FilterMethod) {
            settings.add(Blocks.BLOCK);
        }
        if (method.equals(Methods.all().get(0))) {
            settings.add(BlindMethod.SEED);
        }
        settings.add(Repaired.KEEP_TIMING);
        return settings;
    }
}
