using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats;

/// <summary>A study that has been read and checked, and that remembers where each of its parts was written.</summary>
public sealed class StudyFile
{
    private StudyFile(Study study, HourlySeries series, int? hour, int? horizon, Mapping? sections, ReadContext context)
    {
        (Series, Sections, Context) = (series, sections, context);
        if (hour is null && series.Hours > 1 && sections?["sweep"] is null)
        {
            context.Warnings.Add(
                context.Find("series"), $"Hour 0 of {series.Hours} is used. Choose another with --hour, or with 'hour' in a study.");
        }

        Hour = hour ?? (series.Hours > 0 ? 0 : null);
        try
        {
            // Hour 0 of a grid without series is the grid itself.
            Study = Hour is null || (Hour == 0 && series.Hours == 0)
                ? study
                : study with { Market = series.At(study.Market, Hour.Value), Timeline = new Timeline(series, Hour.Value, horizon) };
            if (Study.Market.Storage.Count > 0 && series.Hours == 0)
                throw new InputException("Storage is scheduled over series, and there are none. Add 'series', or remove it.", "storage");
            RequireCosts(Study.Market);
            StudyValidator.Check(Study);
        }
        catch (InputException error)
        {
            throw Locate(error);
        }
    }

    /// <summary>The study, in the chosen hour if it has series.</summary>
    public Study Study { get; }

    /// <summary>What was left out, repaired or guessed, each as <c>file:line: message</c>.</summary>
    public IReadOnlyList<string> Warnings => Context.Warnings.ToList();

    /// <summary>Every hour of the study. <see cref="HourlySeries.At"/> turns its market into that of any other hour.</summary>
    internal HourlySeries Series { get; }

    internal int? Hour { get; }

    /// <summary>The top level of the file, for sections such as <c>sweep</c> that are no part of the study. Null for a bare grid.</summary>
    internal Mapping? Sections { get; }

    internal ReadContext Context { get; }

    /// <summary>Reads a study or a grid. A grid alone gives a study with no firms and no designs.</summary>
    /// <param name="pathOrExampleName">A YAML or JSON study, a grid in any format that is read, or an example's name.</param>
    /// <param name="hour">The hour of the series, counted from 0. By default the study's <c>hour</c>, or else the first.</param>
    /// <exception cref="InputException">The input is wrong. The message names the file and the line.</exception>
    public static StudyFile Load(string pathOrExampleName, int? hour = null) => Load(pathOrExampleName, hour, null);

    /// <summary>The same, with storage scheduled over blocks of <paramref name="horizon"/> rows in place of the study's own.</summary>
    internal static StudyFile Load(string pathOrExampleName, int? hour, int? horizon)
    {
        string path = pathOrExampleName;

        // A folder of results is often named after its example, and must not hide it.
        if (Examples.Names.Contains(path) && !File.Exists(path) && !File.Exists(Path.Combine(path, "buses.csv")))
            return Read(Examples.Text(path), hour, horizon, new ReadContext($"{path}.yaml", ""));
        if (!InputPath.Exists(path))
        {
            throw new Location(path).Error(
                $"There is no such file, folder or example. {ReadContext.SuggestFile(path) ?? Spelling.Suggest(path, Examples.Names)}");
        }

        var context = new ReadContext(path, Path.GetDirectoryName(path) ?? "") { SchedulesStorage = horizon is not null };
        if (!GridFile.IsGrid(path))
            return Read(TextFile.Read(path, InputLimits.StudyBytes, context.Warnings), hour, horizon, context);
        var (study, series) = StudyReader.Read(GridFile.Read(path, context), context);
        return new StudyFile(study, series, hour, horizon, null, context);
    }

    /// <summary>Reads a study from YAML or JSON text.</summary>
    /// <param name="text">The study.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="folder">What its paths are relative to; by default the current folder.</param>
    /// <exception cref="InputException">The input is wrong. The message names the file and the line.</exception>
    public static StudyFile Parse(string text, string name = "study.yaml", string? folder = null) =>
        Read(TextFile.Normalize(text), null, null, new ReadContext(name, folder ?? ""));

    /// <summary>
    /// Turns an error with a <see cref="InputException.Place"/> into <c>file:line: message</c>, and returns any other as it is.
    /// </summary>
    /// <param name="error">An error from solving <see cref="Study"/>.</param>
    public InputException Locate(InputException error) => error.Place is { } place ? Context.Find(place).Error(error.Message) : error;

    private static StudyFile Read(string text, int? hour, int? horizon, ReadContext context)
    {
        var root = YamlReader.Read(text, context.File);
        context.Mark("", root with { Where = new Location(context.File) });
        var sections = StudyReader.Sections(root);
        horizon ??= StorageSection.Horizon(sections["horizon"]);
        context.SchedulesStorage = horizon is not null;
        var (study, series) = StudyReader.Read(sections, context);
        return new StudyFile(study, series, hour ?? sections["hour"]?.Integer(), horizon, sections, context);
    }

    private static void RequireCosts(Market market)
    {
        if (market.Units.FirstOrDefault(unit => double.IsNaN(unit.Cost)) is { } free)
        {
            throw new InputException(
                $"The grid file has no costs for unit '{free.Id}', so it has no offer. "
                + "Name the file as the 'network' of a study, and give each unit a cost under 'units'.",
                $"units/{free.Id}");
        }
    }
}
