package dev.a2sl.orchestrator.internal.cli;

import static dev.a2sl.agent.internal.config.Messages.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.a2sl.agent.internal.config.Messages;
import dev.a2sl.agent.internal.config.Setting;
import dev.a2sl.agent.internal.config.Version;
import dev.a2sl.agent.internal.log.LibraryLogs;
import dev.a2sl.agent.internal.node.Exit;
import dev.a2sl.agent.internal.thread.NettyTuning;
import dev.a2sl.orchestrator.internal.terminal.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The {@code a2sl} command. */
@Command(
    name = "a2sl",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Release.class,
    description = "Peer-to-peer edge agents that decide together what is going on.")
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    LibraryLogs.silence();
    NettyTuning.apply();
    System.exit(run(new Console(stream(FileDescriptor.out), stream(FileDescriptor.err)), args));
  }

  /** Runs a command, and returns its exit status. */
  public static int run(Console console, String... args) {
    try {
      return commandLine(console, args.length > 0 ? args[0] : "").execute(args);
    } catch (OutOfMemoryError e) {
      return Exit.report(e, console.err());
    }
  }

  public static CommandLine commandLine(Console console) {
    return commandLine(console, "");
  }

  /** If a command is named, the others are left out: describing them all would slow its start. */
  private static CommandLine commandLine(Console console, String name) {
    List<Object> all =
        List.of(
            new RunCommand(console),
            new UpCommand(console),
            new AgentCommand(),
            new InitCommand(),
            new TrainCommand(console),
            new MergeCommand(console),
            new SubmitCommand(console),
            new CertsCommand(console),
            new RevokeCommand(console),
            new StatusCommand(console),
            new LabelCommand(console),
            new StateCommand(console),
            new BundleCommand(console),
            new WatchCommand(console),
            new CheckCommand(console));
    List<Object> named =
        all.stream()
            .filter(
                each ->
                    requireNonNull(each.getClass().getAnnotation(Command.class))
                        .name()
                        .equals(name))
            .toList();
    CommandLine line = new CommandLine(new Main());
    (named.isEmpty() ? all : named).forEach(line::addSubcommand);
    return line.setOut(new PrintWriter(console.out(), true, UTF_8))
        .setErr(new PrintWriter(console.err(), true, UTF_8))
        .registerConverter(Path.class, Main::path)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((failure, args) -> usageError(failure, console))
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> Exit.report(failure, console.err()));
  }

  private static int usageError(CommandLine.ParameterException failure, Console console) {
    CommandLine command = failure.getCommandLine();
    if (command.getParent() == null && command.getUnmatchedArguments().isEmpty()) {
      command.usage(command.getErr());
    } else {
      console.err().println("a2sl: " + Messages.printable(cause(failure, command)));
    }
    return 2;
  }

  private static String cause(CommandLine.ParameterException failure, CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    if (failure instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      if (word.startsWith("-")) {
        List<String> options =
            spec.options().stream()
                .filter(option -> !option.hidden())
                .map(OptionSpec::longestName)
                .toList();
        return "unknown option "
            + quote(word)
            + "; "
            + Messages.suggest(word.split("=", 2)[0], options);
      } else if (!spec.subcommands().isEmpty()) {
        return "unknown command "
            + quote(word)
            + "; "
            + Messages.suggest(word, spec.subcommands().keySet());
      }
      return "one argument too many: " + quote(word) + "; put a value that holds spaces in quotes";
    }
    String value = failure.getValue();
    if (value != null
        && failure.getArgSpec() instanceof OptionSpec option
        && option.type().isEnum()) {
      List<String> names =
          Arrays.stream(option.type().getEnumConstants())
              .map(constant -> Setting.spelling((Enum<?>) constant))
              .toList();
      return option.longestName()
          + ": unknown value "
          + quote(value)
          + "; "
          + Messages.suggest(value, names);
    }
    return failure.getMessage() + "; see " + spec.qualifiedName() + " --help";
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new CommandLine.TypeConversionException(Messages.unusablePath(text, e));
    }
  }

  private static PrintStream stream(FileDescriptor descriptor) {
    return new PrintStream(new FileOutputStream(descriptor), true, UTF_8);
  }

  static final class Release implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"a2sl " + Version.current()};
    }
  }
}
