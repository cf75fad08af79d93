import type { Settings } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import * as client from "openid-client";

const PATIENCE_SECONDS = 10;

/** What the browser keeps while it is away, so that only the one which left can come back. */
export interface Errand {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

export interface Identity {
  readonly issuer: string;
  readonly subject: string;
  readonly claims: Readonly<Record<string, unknown>>;
}

export interface Provider {
  depart(returnTo: string): Promise<{ address: string; errand: Errand }>;
  arrive(at: URL, errand: Errand): Promise<Identity>;
}

/** Basic is the standard's default, and a provider that lacks it says so. */
function authentication(secret: string | undefined): client.ClientAuth {
  if (secret === undefined) return client.None();
  return (server, ...rest) => {
    const basic = server.token_endpoint_auth_methods_supported?.includes("client_secret_basic");
    return (basic === false ? client.ClientSecretPost : client.ClientSecretBasic)(secret)(
      server,
      ...rest,
    );
  };
}

/** The agency's OpenID Connect provider, if it has named one. It is first asked when someone signs in. */
export function providerOf({ oidc, passwords }: Settings): Provider | undefined {
  const { issuer, clientId, clientSecret, claim } = oidc;
  if (issuer === undefined && clientId === undefined) {
    if (passwords) return undefined;
    throw new UserError(
      "FUNDLINE_PASSWORDS: with no passwords and no FUNDLINE_OIDC_ISSUER, nobody could sign in",
    );
  }
  if (issuer === undefined || clientId === undefined)
    throw new UserError(
      "single sign-on needs both FUNDLINE_OIDC_ISSUER and FUNDLINE_OIDC_CLIENT_ID",
    );

  let known: client.Configuration | undefined;
  const configuration = async () =>
    (known ??= await client.discovery(
      new URL(issuer),
      clientId,
      undefined,
      authentication(clientSecret),
      {
        timeout: PATIENCE_SECONDS,
        // The settings take plain HTTP only on loopback.
        execute: [
          client.enableNonRepudiationChecks,
          ...(issuer.startsWith("http:") ? [client.allowInsecureRequests] : []),
        ],
      },
    ));

  return {
    async depart(returnTo) {
      const errand = {
        state: client.randomState(),
        nonce: client.randomNonce(),
        verifier: client.randomPKCECodeVerifier(),
      };
      const { href } = client.buildAuthorizationUrl(await configuration(), {
        redirect_uri: returnTo,
        scope: { email: "openid email", sub: "openid" }[claim] ?? "openid profile",
        state: errand.state,
        nonce: errand.nonce,
        code_challenge: await client.calculatePKCECodeChallenge(errand.verifier),
        code_challenge_method: "S256",
      });
      return { address: href, errand };
    },

    async arrive(at, { state, nonce, verifier }) {
      const config = await configuration();
      const tokens = await client.authorizationCodeGrant(config, at, {
        expectedState: state,
        expectedNonce: nonce,
        pkceCodeVerifier: verifier,
        idTokenExpected: true,
      });
      const token = tokens.claims();
      if (!token) throw new Error("the provider gave no ID token");
      const askFurther = !(claim in token) && config.serverMetadata().userinfo_endpoint;
      return {
        issuer: token.iss,
        subject: token.sub,
        claims: askFurther
          ? await client.fetchUserInfo(config, tokens.access_token, token.sub)
          : token,
      };
    },
  };
}
