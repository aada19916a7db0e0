using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Studies;

/// <summary>
/// Builds each transformer whose shift the operator sets from parts that a network has. The transformer becomes a tie that carries its
/// flow and limit to an inner node. From there, its reactance and a link lead side by side to the far bus, in whose zone all three lie.
/// </summary>
/// <remarks>This comes after the study's changes and zones, which therefore see a plain transformer.</remarks>
internal static class PhaseShifters
{
    public static Study Build(Study study, IReadOnlyDictionary<string, ShiftRange> ranges, ReadContext context)
    {
        var network = study.Market.Network;
        Line[] shifters = [.. network.Lines.Where(line => ranges.ContainsKey(line.Id))];
        if (shifters.Length == 0)
            return study;
        if (study.Rights is not null)
        {
            throw context.Find("rights").Error(
                $"Rights are not modelled on a grid with an adjustable phase shifter, such as {Location.Quote(shifters[0].Id)}. "
                + "Give it a fixed phase_shift under 'network: lines'.");
        }

        var nodeOf = network.Nodes.ToDictionary(node => node.Id);
        var built = network with
        {
            Nodes = [.. network.Nodes, .. shifters.Select(line => nodeOf[line.To] with { Id = Inner(line), Demand = 0 })],
            Lines = [.. network.Lines.Select(line => ranges.ContainsKey(line.Id) ? Tie(line) : line), .. shifters.Select(Reactance)],
            Links = [.. network.Links, .. shifters.Select(line => Shift(line, ranges[line.Id], network.BaseMva, context))],
        };

        // The loss of the tie is that of the whole transformer. Its reactance cannot fail alone.
        string[] real = [.. network.Lines.Select(line => line.Id)];
        Design Listed(Design design) => design.AllOutages ? design with { AllOutages = false, Outages = real } : design;
        return study with { Market = study.Market with { Network = built }, Designs = [.. study.Designs.Select(Listed)] };
    }

    private static string Inner(Line line) => $"{line.Id} inner";

    private static Line Tie(Line line) => line with { To = Inner(line), Reactance = 0, PhaseShift = 0 };

    private static Line Reactance(Line line) =>
        new($"{line.Id} reactance", Inner(line), line.To, line.Reactance) { PhaseShift = line.PhaseShift };

    // the link's flow = −base MVA × (shift − the line's own shift) / reactance, with angles in radians
    private static Link Shift(Line line, ShiftRange range, double baseMva, ReadContext context)
    {
        var where = context.Find($"network/lines/{line.Id}");
        if (line.Reactance == 0)
            throw where.Error($"{Location.Quote(line.Id)}: a phase shifter needs a reactance other than 0. Give it one.");
        context.Warnings.Add(where, "Adjustable phase shifters appear in results with an inner node, a reactance and a link", line.Id);
        double Flow(double degrees) => Math.Clamp(
            baseMva / line.Reactance * double.DegreesToRadians(line.PhaseShift - degrees), -StudyValidator.UnlimitedMw,
            StudyValidator.UnlimitedMw);
        double one = Flow(range.Least), other = Flow(range.Most);
        return new Link($"{line.Id} shift", Inner(line), line.To, Math.Min(one, other), Math.Max(one, other));
    }
}
