namespace System.Text.Json;

/// <summary>What the tests use of .NET 9's JSON support.</summary>
internal static class JsonMembers
{
    private static readonly JsonSerializerOptions WebOptions = new(JsonSerializerDefaults.Web);

    extension(JsonSerializerOptions)
    {
        public static JsonSerializerOptions Web => WebOptions;
    }
}
