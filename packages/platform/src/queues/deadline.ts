/** How long a backend that neither answers nor hangs up is waited for, in milliseconds. */
export const patience = 4000;

/** Stops waiting for the work, which may still complete later, once the time is up. */
export async function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const reason = `The queues did not answer within ${milliseconds / 1000} s`;
    timer = setTimeout(
      () => reject(Object.assign(new Error(reason), { code: "ETIMEDOUT" })),
      milliseconds,
    );
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
