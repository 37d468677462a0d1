namespace MockServer.Core.Calls;

/// <summary>How a call arrived. It is the <c>protocol</c> of metrics and of the journal.</summary>
public enum Transport
{
    Http,
    Dubbo,
    Grpc,
    Triple,
}
