package io.sunder.stream;

import io.sunder.method.FilterMethod;
import io.sunder.method.Method;
import io.sunder.method.Methods;
import io.sunder.method.Setting;
import java.util.ArrayList;
import java.util.List;

/** Every method that users can name, and the settings that each takes. */
public final class Catalogue {
    private Catalogue() {}

    /** Returns the methods in the order that users see them, the default first. */
    public static List<Method> methods() {
        return List.copyOf(Methods.all());
    }

    /** Returns a method's own settings and those that come with running it in blocks. */
    public static List<Setting<?>> settings(Method method) {
        List<Setting<?>> settings = new ArrayList<>(method.settings());
        if (method instanceof FilterMethod) {
            settings.add(Blocks.BLOCK);
        }
        return settings;
    }
}
